//! One graph in several threads. Each environment has its own external, and all point to the same memory.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use napi::Env;
use napi_derive::napi;
use short_digraph_core::{ErrorKind, Graph};

use super::{Attempt, Built, Handle, attempt};

/// The graphs that have a holder, by their keys.
static SHARES: Mutex<BTreeMap<String, Weak<Share>>> = Mutex::new(BTreeMap::new());

fn shares() -> MutexGuard<'static, BTreeMap<String, Weak<Share>>> {
    SHARES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the holders of a shared graph have in common. A running job has only the graph, and is no holder.
pub struct Share {
    key: String,
    pub(super) graph: Arc<Graph>,
}

impl Drop for Share {
    fn drop(&mut self) {
        shares().remove(&self.key);
    }
}

/// The key under which other threads find `graph`. If it has none yet, it gets `fresh_key`.
#[napi(catch_unwind)]
pub fn share(env: Env, graph: Handle, fresh_key: String) -> String {
    let mut share = graph.slot(&env).share.borrow_mut();
    let share = share.get_or_insert_with(|| {
        let share = Arc::new(Share { key: fresh_key, graph: Arc::clone(&graph.graph) });
        shares().insert(share.key.clone(), Arc::downgrade(&share));
        share
    });
    share.key.clone()
}

#[napi(catch_unwind)]
pub fn from_shared(key: String) -> Attempt<Built> {
    let found = shares().get(&key).and_then(Weak::upgrade);
    let advice = "keep the graph until another thread has called Graph.fromShared, and use the token in the same process";
    attempt(|| {
        found.map(Built::from).ok_or_else(|| {
            ErrorKind::Disposed.because(format!("the shared graph has no holder left; {advice}"))
        })
    })
}
