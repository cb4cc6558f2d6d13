//! Native memory that a JavaScript external owns, and that is freed when the external is collected.

use std::cell::{Cell, RefCell};
use std::ptr;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use napi::{Env, check_status, sys};
use short_digraph_core::structure::GraphBuilder;
use short_digraph_core::{Graph, ShortDigraph};

use super::instance::Instance;
use super::sharing::Share;

/// What an external points to: a graph, or a builder.
#[derive(Default)]
pub(super) struct Slot {
    pub graph: RefCell<Option<Arc<Graph>>>,
    pub origins: Cell<Option<Vec<u32>>>,
    /// Once the graph has been shared, this makes the slot one of its holders.
    pub share: RefCell<Option<Arc<Share>>>,
    pub builder: RefCell<Option<GraphBuilder>>,
    /// The bytes that V8 has been told of. It does not see native memory, and would not collect for it.
    pub reported: Cell<usize>,
}

impl Slot {
    /// # Safety
    /// `value` belongs to the running call in `env`, and [`Self::into_external`] made it.
    pub unsafe fn of(env: sys::napi_env, value: sys::napi_value) -> napi::Result<*const Self> {
        let mut data = ptr::null_mut();
        // SAFETY: as the caller promises.
        check_status!(unsafe { sys::napi_get_value_external(env, value, &mut data) })?;
        Ok(data.cast_const().cast())
    }

    pub fn into_external(self, env: sys::napi_env) -> napi::Result<sys::napi_value> {
        unsafe extern "C" fn finalize(
            env: sys::napi_env,
            data: *mut std::ffi::c_void,
            _: *mut std::ffi::c_void,
        ) {
            // SAFETY: `data` came from `Rc::into_raw` below, and is finalized once.
            unsafe { Rc::from_raw(data.cast::<Slot>()) }.free(env);
        }
        let slot = Rc::new(self);
        let (data, mut value) = (Rc::into_raw(Rc::clone(&slot)).cast_mut().cast(), ptr::null_mut());
        // SAFETY: `env` is the caller's; the external owns the count that `data` holds.
        check_status!(unsafe {
            sys::napi_create_external(env, data, Some(finalize), ptr::null_mut(), &mut value)
        })?;
        slot.report(env);
        if slot.reported.get() >= Collected::WATCH_FROM || slot.builder.borrow().is_some() {
            Instance::of(env)?.collected.borrow_mut().watch(env, value, &slot)?;
        }
        Ok(value)
    }

    /// Tells V8 of the present size, and returns by how much that has grown.
    pub fn report(&self, env: sys::napi_env) -> usize {
        let of_graph =
            |graph: &Arc<Graph>| size_of::<Graph>() + size_of::<ShortDigraph>() + graph.byte_length();
        let bytes = self.graph.borrow().as_ref().map_or(0, of_graph)
            + self.builder.borrow().as_ref().map_or(0, GraphBuilder::byte_length);
        let change = bytes as i64 - self.reported.replace(bytes) as i64;
        if change != 0 {
            // The figure is only a hint to the collector, so a runtime that refuses it does no harm.
            let _ = Env::from_raw(env).adjust_external_memory(change);
        }
        change.max(0) as usize
    }

    pub fn free(&self, env: sys::napi_env) {
        self.share.take();
        self.graph.take();
        self.origins.take();
        self.builder.take();
        self.report(env);
    }
}

/// Frees graphs and builders that have been collected but not yet finalized.
///
/// Node runs finalizers only when the event loop turns, so a loop that builds and drops them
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
        self.count(env, slot.reported.get().max(Self::WATCH_FROM));
        Ok(())
    }

    /// Notes that the watched slots have grown by `bytes`.
    pub fn count(&mut self, env: sys::napi_env, bytes: usize) {
        self.bytes_since_look += bytes;
        if self.bytes_since_look >= Self::LOOK_EVERY.max(self.watched.len() * Self::WATCH_FROM / 2) {
            self.look(env);
        }
    }

    pub fn look(&mut self, env: sys::napi_env) {
        self.bytes_since_look = 0;
        self.watched.retain(|(reference, slot)| Self::is_still_alive(env, *reference, slot));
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
