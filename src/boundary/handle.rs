//! A graph in native memory, as JavaScript holds it.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::ptr;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use napi::bindgen_prelude::{FromNapiValue, ToNapiValue};
use napi::{Env, check_status, sys};
use short_digraph_core::structure::Derived;
use short_digraph_core::{ErrorKind, Graph, ShortDigraph};

use super::instance::Instance;

/// What a JavaScript external points to.
struct Slot {
    graph: RefCell<Option<Arc<Graph>>>,
    origins: Cell<Option<Vec<u32>>>,
    /// The bytes that V8 has been told of. It does not see native memory, and would not collect for it.
    reported: Cell<usize>,
}

impl Slot {
    fn report(&self, env: sys::napi_env) {
        let bytes = self
            .graph
            .borrow()
            .as_ref()
            .map_or(0, |graph| size_of::<Graph>() + size_of::<ShortDigraph>() + graph.byte_length());
        let change = bytes as i64 - self.reported.replace(bytes) as i64;
        if change != 0 {
            // The figure is only a hint to the collector, so a runtime that refuses it does no harm.
            let _ = Env::from_raw(env).adjust_external_memory(change);
        }
    }

    fn free(&self, env: sys::napi_env) {
        self.graph.take();
        self.origins.take();
        self.report(env);
    }
}

/// A graph as an argument. A running job holds its own reference, so `dispose` cannot pull it away.
pub struct Handle {
    graph: Arc<Graph>,
    /// The address of the slot, which lives at least as long as the binding function runs.
    slot: usize,
}

impl Deref for Handle {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        &self.graph
    }
}

impl Handle {
    /// `_env` shows that this is the JavaScript thread.
    fn slot(&self, _env: &Env) -> &Slot {
        // SAFETY: the external is an argument of the running call, so it has not been finalized.
        unsafe { &*ptr::with_exposed_provenance(self.slot) }
    }

    /// Lets go of the graph now.
    pub fn dispose(self, env: &Env) {
        self.slot(env).free(env.raw());
    }

    /// The [`Derived::origins`] that the graph was built with, once.
    pub fn take_origins(&self, env: &Env) -> Option<Vec<u32>> {
        self.slot(env).origins.take()
    }
}

impl FromNapiValue for Handle {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> napi::Result<Self> {
        let mut data = ptr::null_mut();
        // SAFETY: `value` belongs to the running call, and the facade passes only externals that `Built` made.
        let slot = unsafe {
            check_status!(sys::napi_get_value_external(env, value, &mut data))?;
            &*data.cast::<Slot>()
        };
        // An earlier call may have built the reverse star.
        slot.report(env);
        let graph = slot.graph.borrow().clone();
        let disposed = || Instance::raise(env, ErrorKind::Disposed.because("the graph has been disposed"));
        Ok(Self { graph: graph.ok_or_else(disposed)?, slot: data.expose_provenance() })
    }
}

/// A graph as a result.
pub struct Built {
    graph: Graph,
    origins: Option<Vec<u32>>,
}

impl From<Derived> for Built {
    fn from(Derived { graph, origins }: Derived) -> Self {
        Self { graph: graph.into(), origins }
    }
}

impl From<Graph> for Built {
    fn from(graph: Graph) -> Self {
        Self { graph, origins: None }
    }
}

impl From<ShortDigraph> for Built {
    fn from(graph: ShortDigraph) -> Self {
        Self { graph: graph.into(), origins: None }
    }
}

impl ToNapiValue for Built {
    unsafe fn to_napi_value(env: sys::napi_env, this: Self) -> napi::Result<sys::napi_value> {
        unsafe extern "C" fn finalize(
            env: sys::napi_env,
            data: *mut std::ffi::c_void,
            _: *mut std::ffi::c_void,
        ) {
            // SAFETY: `data` came from `Rc::into_raw` below, and is finalized once.
            unsafe { Rc::from_raw(data.cast::<Slot>()) }.free(env);
        }
        let Self { graph, origins } = this;
        let graph = RefCell::new(Some(Arc::new(graph)));
        let slot = Rc::new(Slot { graph, origins: Cell::new(origins), reported: Cell::new(0) });
        let (data, mut value) = (Rc::into_raw(Rc::clone(&slot)).cast_mut().cast(), ptr::null_mut());
        // SAFETY: `env` is the caller's; the external owns the count that `data` holds.
        check_status!(unsafe {
            sys::napi_create_external(env, data, Some(finalize), ptr::null_mut(), &mut value)
        })?;
        slot.report(env);
        if slot.reported.get() >= Collected::WATCH_FROM {
            Instance::of(env)?.collected.borrow_mut().watch(env, value, &slot)?;
        }
        Ok(value)
    }
}

/// Frees graphs that have been collected but not yet finalized.
///
/// Node runs finalizers only when the event loop turns, so a loop that builds and drops graphs
/// without ever yielding would keep them all. Weak references show at once which are gone.
#[derive(Default)]
pub(super) struct Collected {
    watched: Vec<(sys::napi_ref, Weak<Slot>)>,
    bytes_since_look: usize,
}

impl Collected {
    /// A smaller graph costs little more than the bookkeeping that Node keeps for it anyway.
    const WATCH_FROM: usize = 2 << 10;
    const LOOK_EVERY: usize = 8 << 20;

    fn watch(&mut self, env: sys::napi_env, value: sys::napi_value, slot: &Rc<Slot>) -> napi::Result<()> {
        let mut reference = ptr::null_mut();
        // SAFETY: `value` was just made in `env`.
        check_status!(unsafe { sys::napi_create_reference(env, value, 0, &mut reference) })?;
        self.watched.push((reference, Rc::downgrade(slot)));
        self.bytes_since_look += slot.reported.get();
        if self.bytes_since_look >= Self::LOOK_EVERY.max(self.watched.len() * Self::WATCH_FROM / 2) {
            self.bytes_since_look = 0;
            self.watched.retain(|(reference, slot)| Self::is_still_alive(env, *reference, slot));
        }
        Ok(())
    }

    fn is_still_alive(env: sys::napi_env, reference: sys::napi_ref, slot: &Weak<Slot>) -> bool {
        let mut value = ptr::null_mut();
        // SAFETY: the reference was made in `env`, and is not used after it is deleted.
        unsafe {
            if sys::napi_get_reference_value(env, reference, &mut value) != sys::Status::napi_ok
                || !value.is_null()
            {
                return true;
            }
            sys::napi_delete_reference(env, reference);
        }
        slot.upgrade().inspect(|slot| slot.free(env));
        false
    }

    /// Stops watching, as the environment ends.
    pub fn forget(self, env: sys::napi_env) {
        for (reference, _) in self.watched {
            // SAFETY: the reference was made in `env`, and is deleted once.
            unsafe { sys::napi_delete_reference(env, reference) };
        }
    }
}
