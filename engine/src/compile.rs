//! Javy's own `compile-src` works once in an instance and gives every file the same name.

use crate::{context, host};
use javy_plugin_api::javy::quickjs::qjs;
use std::ffi::c_char;

/// Compiles an ES module. Both texts end with a NUL, which `length` does not count.
///
/// Sends the bytecode and returns true, or sends the error's message, then its stack, and returns false.
/// Without `keep_source`, functions print as native code, and their frames have no file or position.
#[unsafe(export_name = "compile-script")]
unsafe extern "C" fn compile_script(
    name: *const c_char,
    source: *const c_char,
    length: usize,
    keep_source: bool,
) -> bool {
    let ctx = context();
    let how = qjs::JS_EVAL_TYPE_MODULE | qjs::JS_EVAL_FLAG_COMPILE_ONLY;
    let strip = if keep_source { 0 } else { qjs::JS_WRITE_OBJ_STRIP_SOURCE | qjs::JS_WRITE_OBJ_STRIP_DEBUG };
    unsafe {
        let module = qjs::JS_Eval(ctx, source, length as _, name, how as _);
        if !qjs::JS_IsException(module) {
            let mut size = 0;
            let bytecode = qjs::JS_WriteObject(ctx, &mut size, module, (qjs::JS_WRITE_OBJ_BYTECODE | strip) as _);
            if !bytecode.is_null() {
                host::send(bytecode, size as usize);
                qjs::js_free(ctx, bytecode.cast());
                return true;
            }
        }
        let error = qjs::JS_GetException(ctx);
        host::send_property(ctx, error, c"message");
        host::send_property(ctx, error, c"stack");
        qjs::JS_FreeValue(ctx, error);
        false
    }
}
