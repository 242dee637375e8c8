//! hira's Javy plugin: QuickJS, a compiler entry and one narrow bridge to the host.
//!
//! `javy-plugin-api` adds the exports that a Javy module links to, `invoke` and `cabi_realloc`.

mod compile;
mod heap;
mod host;
mod math;
mod natives;
mod sort;
mod text;

use javy_plugin_api::javy::{Runtime, quickjs::qjs};
use javy_plugin_api::{Config, import_namespace};
use std::ffi::{c_char, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

import_namespace!("hira-engine");

/// Small runs end before the first search for cycles. After that, QuickJS paces itself.
const FIRST_COLLECTION_BYTES: usize = 8 << 20;

static CONTEXT: AtomicPtr<qjs::JSContext> = AtomicPtr::new(null_mut());

fn context() -> *mut qjs::JSContext {
    CONTEXT.load(Relaxed)
}

fn config() -> Config {
    let mut config = Config::default();
    config.event_loop(true).gc_threshold(FIRST_COLLECTION_BYTES);
    config
}

/// QuickJS looks among the loaded modules before it asks a loader, so the refusal comes a step earlier.
unsafe extern "C" fn refuse_import(
    ctx: *mut qjs::JSContext,
    _base: *const c_char,
    _name: *const c_char,
    _opaque: *mut c_void,
) -> *mut c_char {
    unsafe { qjs::JS_ThrowTypeError(ctx, c"import() cannot load code in the sandbox".as_ptr()) };
    null_mut()
}

fn prepare(runtime: Runtime) -> Runtime {
    runtime.context().with(|ctx| unsafe {
        let ctx = ctx.as_raw().as_ptr();
        CONTEXT.store(ctx, Relaxed);
        qjs::JS_SetModuleLoaderFunc(qjs::JS_GetRuntime(ctx), Some(refuse_import), None, null_mut());
        // A full stack must end the run with a trap, and not with an error that JavaScript can catch.
        qjs::JS_SetMaxStackSize(qjs::JS_GetRuntime(ctx), 0);
        natives::install(ctx);
    });
    runtime
}

#[unsafe(export_name = "initialize-runtime")]
extern "C" fn initialize_runtime() {
    javy_plugin_api::initialize_runtime(config, prepare).unwrap();
}

unsafe extern "C" {
    /// From patches/02-introspection.patch.
    fn JS_VisitFrames(runtime: *mut qjs::JSRuntime, visit: unsafe extern "C" fn(*const u8, usize));
}

/// Sends the innermost frames of the running JavaScript, one by one. The host calls this from inside one of
/// its functions, or after a trap. The stack may be full then, so this must not take any of it.
#[unsafe(export_name = "send-stack")]
unsafe extern "C" fn send_stack() {
    unsafe { JS_VisitFrames(qjs::JS_GetRuntime(context()), host::send) }
}
