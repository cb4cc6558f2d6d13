//! The state of the addon in one Node environment: the main thread, or one worker.

use std::cell::RefCell;
use std::rc::Rc;

use napi::bindgen_prelude::{FnArgs, FunctionRef, Unknown};
use napi::{Env, sys};
use napi_derive::napi;
use short_digraph_core::{Error, memory};

use super::collector;
use super::lanes::Lanes;
use super::slot::Collected;

type FailArgs = FnArgs<(String, String, Vec<u32>, Option<f64>, Option<Vec<f64>>)>;
type Fail = FunctionRef<FailArgs, Unknown<'static>>;
type Allocate = FunctionRef<FnArgs<(String, f64)>, Unknown<'static>>;

/// The facade's ways to make an error and a typed array.
pub(super) struct Facade {
    fail: Fail,
    pub allocate: Allocate,
}

pub(super) struct Instance {
    facade: RefCell<Rc<Facade>>,
    pub lanes: Lanes,
    pub collected: RefCell<Collected>,
}

impl Instance {
    pub fn of(env: sys::napi_env) -> napi::Result<&'static Self> {
        let instance = Env::from_raw(env).get_instance_data::<Self>()?;
        instance
            .map(|instance| &*instance)
            .ok_or_else(|| napi::Error::from_reason("`connect` was not called"))
    }

    pub fn facade(env: sys::napi_env) -> napi::Result<Rc<Facade>> {
        Ok(Rc::clone(&Self::of(env)?.facade.borrow()))
    }

    /// The `GraphError` for `error`, ready to be thrown or to reject with.
    pub fn raise(env: sys::napi_env, error: Error) -> napi::Error {
        let Error { kind, message, vertices, line, interval } = error;
        let (line, interval) = (line.map(|line| line as f64), interval.map(|(low, high)| vec![low, high]));
        let args = (kind.code().to_owned(), message, vertices, line, interval).into();
        let made =
            Self::facade(env).and_then(|facade| facade.fail.borrow_back(&Env::from_raw(env))?.call(args));
        made.map_or_else(|failure| failure, napi::Error::from)
    }
}

/// Hands over the facade's ways to make an error and a typed array. It is called before all else.
#[napi(
    catch_unwind,
    ts_args_type = "fail: (code: string, message: string, vertices: number[], line: number | null, interval: \
                    number[] | null) => Error, allocate: (type: string, length: number) => ArrayBufferView"
)]
pub fn connect(env: Env, fail: Fail, allocate: Allocate) -> napi::Result<()> {
    let facade = Rc::new(Facade { fail, allocate });
    // Jest loads the facade afresh for each test file, and the addon only once.
    if let Ok(instance) = Instance::of(env.raw()) {
        instance.facade.replace(facade);
        return Ok(());
    }
    // The helper threads are shared by all environments, so the code must outlive each of them.
    napi::bindgen_prelude::retain_current_module_for_unload_safety();
    let instance = Instance { facade: facade.into(), lanes: Lanes::default(), collected: RefCell::default() };
    env.set_instance_data(instance, (), |_| ())?;
    collector::enrol(&env)?;
    // Jobs write into arrays of this environment, so they must end before it does.
    env.add_env_cleanup_hook(env.raw(), |env| {
        if let Ok(instance) = Instance::of(env) {
            collector::leave(env);
            instance.lanes.shut_down();
            instance.collected.take().forget(env);
        }
    })?;
    Ok(())
}

/// The bytes that a new result may take: those at hand, less what has been granted and is not yet in use.
#[napi(catch_unwind)]
pub fn available_memory() -> f64 {
    memory::available() as f64
}

/// Whether a new result of `bytes` would fit, if need be after garbage has been collected.
#[napi(catch_unwind)]
pub fn has_room(bytes: f64) -> bool {
    memory::require(bytes as u64).is_ok()
}
