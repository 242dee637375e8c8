//! Strings, between QuickJS and UTF-8.

use javy_plugin_api::javy::quickjs::qjs;
use std::slice;

/// Lends the bytes of a value's text. A lone surrogate comes out as three bytes that are not UTF-8.
pub unsafe fn with_utf8(
    ctx: *mut qjs::JSContext,
    value: qjs::JSValue,
    borrower: impl FnOnce(&[u8]) -> qjs::JSValue,
) -> qjs::JSValue {
    unsafe {
        let mut length = 0;
        let start = qjs::JS_ToCStringLen2(ctx, &mut length, value, false);
        if start.is_null() {
            return qjs::JS_EXCEPTION;
        }
        let result = borrower(slice::from_raw_parts(start.cast(), length as usize));
        qjs::JS_FreeCString(ctx, start);
        result
    }
}

pub unsafe fn from_utf8(ctx: *mut qjs::JSContext, bytes: &[u8]) -> qjs::JSValue {
    unsafe { qjs::JS_NewStringLen(ctx, bytes.as_ptr().cast(), bytes.len() as _) }
}
