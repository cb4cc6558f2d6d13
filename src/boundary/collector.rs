//! Makes JavaScript collect its garbage, before a request for memory is refused.
//!
//! Results and graphs that were dropped count as used until they are collected. V8 collects when an
//! allocation of its own fails, but our refusal comes before any allocation, and so would last for ever.

use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use napi::{Env, JsValue, check_status, sys};
use napi_derive::napi;
use short_digraph_core::memory;

use super::instance::Instance;

/// How long to wait for other threads, whose event loops may be blocked.
const PATIENCE: Duration = Duration::from_millis(300);

/// V8 collects at once when its external memory grows by half the limit of its heap.
const PRESSURE: i64 = 1 << 40;

/// Less than this is not worth a pause of the event loop.
const WORTHWHILE_BYTES: u64 = 1 << 20;

struct Environment {
    env: sys::napi_env,
    thread: ThreadId,
    /// Runs [`on_request`] on that thread.
    requests: sys::napi_threadsafe_function,
}

// SAFETY: `env` is used only on its own thread, and `requests` is made for any.
unsafe impl Send for Environment {}

static ENVIRONMENTS: Mutex<Vec<Environment>> = Mutex::new(Vec::new());

fn environments() -> MutexGuard<'static, Vec<Environment>> {
    ENVIRONMENTS.lock().unwrap_or_else(PoisonError::into_inner)
}

thread_local! {
    /// After a collection in vain, this thread makes no other for a few times as long as that took.
    static RESTS_UNTIL: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The milliseconds until this thread would collect again.
#[napi(catch_unwind)]
pub fn collector_rest_ms() -> f64 {
    RESTS_UNTIL.get().map_or(0.0, |until| until.saturating_duration_since(Instant::now()).as_secs_f64() * 1e3)
}

/// Collects the garbage of `env`, on its own thread.
fn collect_in(env: sys::napi_env) {
    let (start, before) = (Instant::now(), memory::available());
    if RESTS_UNTIL.get().is_some_and(|until| start < until) {
        return;
    }
    // Array buffers are freed in the background after a collection, and the next one waits for that.
    for change in [PRESSURE, -PRESSURE, 2 * PRESSURE, -2 * PRESSURE] {
        let _ = Env::from_raw(env).adjust_external_memory(change);
    }
    if let Some(mut collected) =
        Instance::of(env).ok().and_then(|instance| instance.collected.try_borrow_mut().ok())
    {
        collected.look(env);
    }
    memory::give_back();
    let was_in_vain = memory::available() < before.saturating_add(WORTHWHILE_BYTES);
    RESTS_UNTIL.set(was_in_vain.then(|| Instant::now() + 3 * start.elapsed()));
}

/// `env` is null if the environment ends first.
unsafe extern "C" fn on_request(env: sys::napi_env, _: sys::napi_value, _: *mut c_void, data: *mut c_void) {
    // SAFETY: `data` came from `Box::into_raw` in `collect_everywhere`, and arrives once.
    let _dropped_when_done = unsafe { Box::from_raw(data.cast::<Sender<()>>()) };
    if !env.is_null() {
        collect_in(env);
    }
}

/// Any thread's garbage may be what is in the way.
fn collect_everywhere() {
    let ((done, all_done), mut own) = (channel::<()>(), Vec::new());
    for Environment { env, thread, requests } in environments().iter() {
        if *thread == thread::current().id() {
            own.push(*env);
            continue;
        }
        let (data, mode) =
            (Box::into_raw(Box::new(done.clone())), sys::ThreadsafeFunctionCallMode::nonblocking);
        // SAFETY: an environment leaves the list before its function is freed. Unless the call succeeds, `data` is still ours.
        unsafe {
            if sys::napi_call_threadsafe_function(*requests, data.cast(), mode) != sys::Status::napi_ok {
                drop(Box::from_raw(data));
            }
        }
    }
    drop(done);
    own.into_iter().for_each(collect_in);
    // Nothing is ever sent: this returns when the last sender is dropped.
    let _ = all_done.recv_timeout(PATIENCE);
}

/// Lists an environment as one that can collect. A cleanup hook that is added after this must call [`leave`].
pub(super) fn enrol(env: &Env) -> napi::Result<()> {
    let (name, mut requests) = (env.create_string("short-digraph")?, ptr::null_mut());
    let (none, nothing) = (ptr::null_mut(), ptr::null_mut());
    // SAFETY: `env` is the caller's. With a callback of our own, the function may be null.
    unsafe {
        check_status!(sys::napi_create_threadsafe_function(
            env.raw(),
            none,
            none,
            name.raw(),
            0,
            1,
            nothing,
            None,
            nothing,
            Some(on_request),
            &mut requests
        ))?;
        check_status!(sys::napi_unref_threadsafe_function(env.raw(), requests))?;
    }
    environments().push(Environment { env: env.raw(), thread: thread::current().id(), requests });
    memory::set_collector(collect_everywhere);
    Ok(())
}

pub(super) fn leave(env: sys::napi_env) {
    environments().retain(|environment| environment.env != env);
}
