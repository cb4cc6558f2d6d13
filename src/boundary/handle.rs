//! Graphs and builders in native memory, as arguments and as results.

use std::ops::Deref;
use std::ptr;
use std::sync::Arc;

use napi::bindgen_prelude::{FromNapiValue, ToNapiValue};
use napi::{Env, sys};
use short_digraph_core::structure::{Derived, GraphBuilder};
use short_digraph_core::{ErrorKind, Graph, Result, ShortDigraph};

use super::instance::Instance;
use super::sharing::Share;
use super::slot::Slot;

/// A graph as an argument. A running job holds its own reference, so `dispose` cannot pull it away.
pub struct Handle {
    pub(super) graph: Arc<Graph>,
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
    pub(super) fn slot(&self, _env: &Env) -> &Slot {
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
        // SAFETY: `value` belongs to the running call, and the facade passes only externals that `Built` made.
        let slot = unsafe { &*Slot::of(env, value)? };
        // An earlier call may have built the reverse star.
        slot.report(env);
        let graph = slot.graph.borrow().clone();
        let disposed = || Instance::raise(env, ErrorKind::Disposed.because("the graph has been disposed"));
        Ok(Self { graph: graph.ok_or_else(disposed)?, slot: ptr::from_ref(slot).expose_provenance() })
    }
}

/// A graph as a result.
pub struct Built {
    graph: Arc<Graph>,
    origins: Option<Vec<u32>>,
    share: Option<Arc<Share>>,
}

impl From<Arc<Share>> for Built {
    fn from(share: Arc<Share>) -> Self {
        Self { graph: Arc::clone(&share.graph), origins: None, share: Some(share) }
    }
}

impl From<Derived> for Built {
    fn from(Derived { graph, origins }: Derived) -> Self {
        Self { origins, ..graph.into() }
    }
}

impl From<Graph> for Built {
    fn from(graph: Graph) -> Self {
        Self { graph: Arc::new(graph), origins: None, share: None }
    }
}

impl From<ShortDigraph> for Built {
    fn from(graph: ShortDigraph) -> Self {
        Graph::from(graph).into()
    }
}

impl ToNapiValue for Built {
    unsafe fn to_napi_value(
        env: sys::napi_env,
        Self { graph, origins, share }: Self,
    ) -> napi::Result<sys::napi_value> {
        Slot { graph: Some(graph).into(), origins: origins.into(), share: share.into(), ..Slot::default() }
            .into_external(env)
    }
}

/// A builder as a result.
pub struct NewStream(pub GraphBuilder);

impl ToNapiValue for NewStream {
    unsafe fn to_napi_value(env: sys::napi_env, this: Self) -> napi::Result<sys::napi_value> {
        Slot { builder: Some(this.0).into(), ..Slot::default() }.into_external(env)
    }
}

/// A builder as an argument.
pub struct Stream {
    env: sys::napi_env,
    slot: *const Slot,
}

impl FromNapiValue for Stream {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> napi::Result<Self> {
        // SAFETY: `value` belongs to the running call, and the facade passes only externals that `NewStream` made.
        Ok(Self { env, slot: unsafe { Slot::of(env, value) }? })
    }
}

impl Stream {
    fn slot(&self) -> &Slot {
        // SAFETY: the external is an argument of the running call, so it has not been finalized.
        unsafe { &*self.slot }
    }

    /// Runs `work` on the builder, and tells the collector of its new size.
    pub fn with<T>(&self, work: impl FnOnce(&mut GraphBuilder) -> Result<T>) -> Result<T> {
        let disposed = || ErrorKind::Disposed.because("the builder has been disposed");
        let outcome = self.slot().builder.borrow_mut().as_mut().ok_or_else(disposed).and_then(work);
        let grown = self.slot().report(self.env);
        if let Ok(instance) = Instance::of(self.env) {
            instance.collected.borrow_mut().count(self.env, grown);
        }
        outcome
    }

    pub fn dispose(self) {
        self.slot().free(self.env);
    }
}
