//! One call from JavaScript, blocking or in the background. A binding function is written once and
//! serves both.

use std::ptr;
use std::sync::Arc;

use bytemuck::Pod;
use napi::bindgen_prelude::{FromNapiRef, FromNapiValue, ToNapiValue};
use napi::{Env, JsValue, check_status, sys};
use napi_derive::napi;
use short_digraph_core::{Control, Error, Progress, Result, memory};

use super::arrays::{Input, Lent, Output, Slice};
use super::instance::Instance;
use super::lanes::{Job, Lane};
use super::outcome::{Attempt, Outcome, attempt};

/// Stands for a background call: its thread count, its progress, and the way to cancel it.
#[napi]
pub struct Ticket {
    threads: u32,
    progress: Arc<Progress>,
}

#[napi]
impl Ticket {
    #[napi(constructor)]
    pub fn new(threads: u32) -> Self {
        Self { threads, progress: Arc::default() }
    }

    #[napi]
    pub fn cancel(&self, env: Env) -> napi::Result<()> {
        self.progress.cancel();
        // A job that is still waiting ends here, and so lets go of its graph and its arrays.
        let waiting = Instance::of(env.raw())?.lanes.withdraw(&self.progress);
        if let Some(job) = waiting {
            (job.run)();
        }
        Ok(())
    }

    /// Steps done, and steps known of.
    #[napi]
    pub fn progress(&self) -> (f64, f64) {
        let (done, total) = self.progress.read();
        (done as f64, total as f64)
    }
}

/// The first argument of every long binding function: a thread count, or a [`Ticket`].
pub struct Call {
    env: sys::napi_env,
    threads: u32,
    /// Present in a background call.
    progress: Option<Arc<Progress>>,
    outputs: Vec<sys::napi_value>,
    failure: Option<Error>,
}

impl FromNapiValue for Call {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> napi::Result<Self> {
        let (mut kind, mut threads) = (0, 0);
        // SAFETY: `env` and `value` are those of the running call.
        let ticket = unsafe {
            // Reading a number is no test of the type: Deno reads any object as 0.
            check_status!(sys::napi_typeof(env, value, &mut kind))?;
            if kind == sys::ValueType::napi_number {
                check_status!(sys::napi_get_value_uint32(env, value, &mut threads))?;
                None
            } else {
                Some(Ticket::from_napi_ref(env, value)?)
            }
        };
        Ok(Self {
            env,
            threads: ticket.map_or(threads, |ticket| ticket.threads),
            progress: ticket.map(|ticket| Arc::clone(&ticket.progress)),
            outputs: Vec::new(),
            failure: None,
        })
    }
}

/// References that keep a background call's output arrays alive.
struct Held(Vec<sys::napi_ref>);

// SAFETY: the references only pass through other threads; `release` runs on their own.
unsafe impl Send for Held {}

impl Held {
    fn new(env: sys::napi_env, values: &[sys::napi_value]) -> napi::Result<Self> {
        let hold = |&value| {
            let mut reference = ptr::null_mut();
            // SAFETY: `value` is an argument of the running call.
            check_status!(unsafe { sys::napi_create_reference(env, value, 1, &mut reference) })?;
            Ok(reference)
        };
        values.iter().map(hold).collect::<napi::Result<_>>().map(Self)
    }

    fn release(self, env: sys::napi_env) {
        for reference in self.0 {
            // SAFETY: the reference was made in `env`, and is deleted once.
            unsafe { sys::napi_delete_reference(env, reference) };
        }
    }
}

impl Call {
    /// An array argument, for use in [`Self::run`]. It is copied if JavaScript could change it
    /// meanwhile; if that fails, so does `run`.
    pub fn read<T: Pod>(&mut self, input: Input<T>) -> Slice<T> {
        input.slice(self.progress.is_some()).unwrap_or_else(|error| {
            self.failure = Some(error);
            Slice::Copied(Vec::new())
        })
    }

    /// [`Self::read`] for an argument that may be absent.
    pub fn read_optional<T: Pod>(&mut self, input: Option<Input<T>>) -> Option<Slice<T>> {
        input.map(|input| self.read(input))
    }

    /// An array to fill in [`Self::run`]. The facade shows it to no one until the call has ended.
    pub fn fill<T: Pod>(&mut self, output: Output<T>) -> Lent<T> {
        if self.progress.is_some() {
            self.outputs.push(output.value());
        }
        let lent = output.lend();
        self.failure = self.failure.take().or(memory::check_promises(size_of_val(&*lent) as u64).err());
        lent
    }

    /// Runs `job`, which is about `work` arc visits large.
    pub fn run<T, F>(self, work: u64, job: F) -> Outcome<T>
    where
        T: ToNapiValue + Send + 'static,
        F: FnOnce(&Control) -> Result<T> + Send + 'static,
    {
        let (env, control) = (self.env, Control::new(self.threads as usize));
        match (self.failure, self.progress) {
            (Some(error), _) => Outcome::Ready(Attempt(Err(error))),
            (None, None) => Outcome::Ready(attempt(|| job(&control))),
            (None, Some(progress)) => {
                let control = control.watched_by(Arc::clone(&progress));
                let job = move || attempt(|| control.check().and_then(|()| job(&control)));
                let job = Box::new(move || Box::new(job()) as Box<dyn Deliver>);
                Outcome::Promised(start(env, Lane::of::<F>(work), progress, &self.outputs, job))
            }
        }
    }
}

/// A result of any type, so that the promise's machinery is compiled once.
trait Deliver: Send {
    fn deliver(self: Box<Self>, env: Env) -> napi::Result<sys::napi_value>;
}

impl<T: ToNapiValue + Send> Deliver for T {
    fn deliver(self: Box<Self>, env: Env) -> napi::Result<sys::napi_value> {
        // SAFETY: an `Env` exists only on its own thread.
        unsafe { T::to_napi_value(env.raw(), *self) }
    }
}

fn start(
    env: sys::napi_env,
    lane: Lane,
    progress: Arc<Progress>,
    outputs: &[sys::napi_value],
    job: Box<dyn FnOnce() -> Box<dyn Deliver> + Send>,
) -> napi::Result<sys::napi_value> {
    let lanes = &Instance::of(env)?.lanes;
    lanes.open().map_err(|error| Instance::raise(env, error))?;
    let scope = Env::from_raw(env);
    let held = Held::new(env, outputs)?;
    let (deferred, promise) = scope.create_deferred()?;
    let run = Box::new(move || {
        let result = job();
        deferred.resolve(move |env: Env| {
            held.release(env.raw());
            result.deliver(env)
        });
    });
    lanes.submit(Job { lane, progress, run });
    Ok(promise.raw())
}
