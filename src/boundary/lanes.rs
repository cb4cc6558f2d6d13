//! The threads that run background calls.
//!
//! They are our own, so that libuv's four stay free for `fs` and `dns`. Calls queue in lanes, each
//! of which runs one call per core, so a flood of calls takes bounded memory. A thread is started
//! when a call may run and none is idle. Idle threads do not keep the process alive, and soon end.

use std::any::TypeId;
use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::Builder;
use std::time::Duration;

use short_digraph_core::runtime::cores;
use short_digraph_core::{ErrorKind, Progress, Result};

/// Starting a thread takes under 0.1 ms, so a longer wait for the next call would save nothing that shows.
const IDLE_LIFE: Duration = Duration::from_secs(1);

/// A call waits only behind calls of the same function and about the same size. Size alone would not
/// do: a diameter and a Wiener index have one worst case, and the first is usually over at once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Lane {
    function: TypeId,
    size: u32,
}

impl Lane {
    /// The lane for a job of type `F` and about `work` arc visits. Sizes go up by factors of 32 from 2²⁰.
    pub fn of<F: 'static>(work: u64) -> Self {
        Self { function: TypeId::of::<F>(), size: work.max(1).ilog2().saturating_sub(15) / 5 }
    }
}

pub(super) struct Job {
    pub lane: Lane,
    pub progress: Arc<Progress>,
    /// It does not panic, and ends at once if `progress` has been cancelled.
    pub run: Box<dyn FnOnce() + Send>,
}

#[derive(Default)]
struct Queue {
    /// The jobs that are ready or running, but for those that have stepped aside.
    admitted: Vec<Arc<Progress>>,
    waiting: VecDeque<Job>,
}

#[derive(Default)]
struct State {
    queues: HashMap<Lane, Queue>,
    /// Admitted jobs that no thread has taken yet.
    ready: VecDeque<Job>,
    /// Running jobs that have given up their place in a lane, since they wait for another program.
    aside: Vec<Arc<Progress>>,
    /// The jobs that are ready or running, each of which should have a thread.
    admitted: usize,
    threads: usize,
    /// Whether a job is about to be submitted, for which one thread must stay.
    is_open: bool,
    closing: bool,
}

impl State {
    fn admit(&mut self, job: Job) {
        self.queues.entry(job.lane).or_default().admitted.push(Arc::clone(&job.progress));
        self.ready.push_back(job);
        self.admitted += 1;
    }

    /// Gives the place of a job to the next in its lane. Returns whether it still had one.
    fn vacate(&mut self, lane: Lane, progress: &Arc<Progress>) -> bool {
        let queue = self.queues.entry(lane).or_default();
        let Some(at) = queue.admitted.iter().position(|each| Arc::ptr_eq(each, progress)) else {
            return false;
        };
        queue.admitted.swap_remove(at);
        if let Some(next) = queue.waiting.pop_front() {
            self.admit(next);
        }
        true
    }
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    /// A job is ready, or the environment is closing.
    changed: Condvar,
    thread_ended: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add_thread(self: &Arc<Self>, state: &mut State) -> Result<()> {
        let shared = Arc::clone(self);
        Builder::new().name("digraph-call".to_owned()).spawn(move || shared.serve()).map_err(|cause| {
            ErrorKind::TooLarge.because(format!("could not start a thread ({cause}); use the blocking call"))
        })?;
        state.threads += 1;
        Ok(())
    }

    /// Finds a thread for a job that has become ready.
    fn staff(self: &Arc<Self>, mut state: MutexGuard<'_, State>) {
        if state.admitted > state.threads {
            // Where the system refuses another thread, the job waits for one that we have.
            let _ = self.add_thread(&mut state);
        }
        drop(state);
        self.changed.notify_one();
    }

    fn step_aside(self: &Arc<Self>, lane: Lane, progress: Arc<Progress>) {
        let mut state = self.lock();
        if state.vacate(lane, &progress) {
            state.aside.push(progress);
            self.staff(state);
        }
    }

    fn serve(&self) {
        let mut state = self.lock();
        loop {
            let is_idle = |state: &mut State| state.ready.is_empty() && !state.closing;
            state = self
                .changed
                .wait_timeout_while(state, IDLE_LIFE, is_idle)
                .unwrap_or_else(PoisonError::into_inner)
                .0;
            match state.ready.pop_front() {
                Some(Job { lane, progress, run }) => {
                    drop(state);
                    run();
                    state = self.lock();
                    state.admitted -= 1;
                    if !state.vacate(lane, &progress) {
                        state.aside.retain(|each| !Arc::ptr_eq(each, &progress));
                    }
                }
                None if state.is_open && !state.closing => {}
                None => break,
            }
        }
        state.threads -= 1;
        self.thread_ended.notify_one();
    }
}

#[derive(Default)]
pub(super) struct Lanes {
    shared: Arc<Shared>,
}

impl Lanes {
    /// Makes sure of one thread, so that [`Self::submit`] cannot fail.
    pub fn open(&self) -> Result<()> {
        let mut state = self.shared.lock();
        if state.threads == 0 {
            self.shared.add_thread(&mut state)?;
        }
        state.is_open = true;
        Ok(())
    }

    pub fn submit(&self, job: Job) {
        let (lane, shared, progress) = (job.lane, Arc::clone(&self.shared), Arc::downgrade(&job.progress));
        job.progress.on_wait(move || {
            progress.upgrade().into_iter().for_each(|progress| shared.step_aside(lane, progress))
        });
        let mut state = self.shared.lock();
        state.is_open = false;
        let queue = state.queues.entry(lane).or_default();
        if queue.admitted.len() >= cores().max(2) {
            return queue.waiting.push_back(job);
        }
        state.admit(job);
        self.shared.staff(state);
    }

    /// Takes the job that `progress` belongs to out of its lane, if it is still waiting there.
    pub fn withdraw(&self, progress: &Arc<Progress>) -> Option<Job> {
        self.shared.lock().queues.values_mut().find_map(|queue| {
            let at = queue.waiting.iter().position(|job| Arc::ptr_eq(&job.progress, progress))?;
            queue.waiting.remove(at)
        })
    }

    /// Cancels every call and waits for the threads to end.
    pub fn shut_down(&self) {
        let mut state = self.shared.lock();
        state.closing = true;
        for queue in state.queues.values() {
            let waiting = queue.waiting.iter().map(|job| &job.progress);
            queue.admitted.iter().chain(waiting).for_each(|progress| progress.cancel());
        }
        state.aside.iter().for_each(|progress| progress.cancel());
        self.shared.changed.notify_all();
        drop(self.shared.thread_ended.wait_while(state, |state| state.threads > 0));
    }
}
