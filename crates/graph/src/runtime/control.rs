//! The value that every long loop takes, so that blocking and background calls are one code path.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use fearless_simd::Level;

use super::{memory, team};
use crate::{ErrorKind, Result};

/// Waking a helper takes about as long as this many arc visits.
const WORK_PER_THREAD: u64 = 1 << 16;

/// Loops with cheap steps look at the cancellation flag once in this many.
const STEPS_PER_CHECK: usize = 1 << 13;

/// The items that a thread copies or fills at a time.
const SLICE: usize = 1 << 19;

/// The part of a [`Control`] that another thread watches and cancels through.
#[derive(Default)]
pub struct Progress {
    cancelled: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
    on_wait: Mutex<Option<Box<dyn FnOnce() + Send>>>,
}

impl std::fmt::Debug for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.read().fmt(f)
    }
}

impl Progress {
    /// Has `listener` called when the work first waits for another program, which may take any time.
    pub fn on_wait(&self, listener: impl FnOnce() + Send + 'static) {
        *self.on_wait.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(listener));
    }

    /// Makes the work stop with [`ErrorKind::Cancelled`] at its next check.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Steps done and steps known of. Neither ever falls.
    pub fn read(&self) -> (u64, u64) {
        let done = self.done.load(Relaxed);
        (done, self.total.load(Relaxed).max(done))
    }
}

/// Threads, vector instructions, cancellation and progress of one call.
#[derive(Clone, Debug)]
pub struct Control {
    threads: usize,
    work_per_thread: u64,
    simd: Level,
    progress: Option<Arc<Progress>>,
    /// Whether steps count towards the progress.
    reports: bool,
}

impl Default for Control {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Control {
    /// Uses at most `threads` threads, the caller's included; 0 means one per core.
    pub fn new(threads: usize) -> Self {
        let threads = if threads == 0 { team::cores() } else { threads.min(team::cores()) };
        Self { threads, work_per_thread: WORK_PER_THREAD, simd: Level::new(), progress: None, reports: true }
    }

    /// Reports to `progress`, and stops when it is cancelled.
    pub fn watched_by(self, progress: Arc<Progress>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// The same control with at most `threads` threads.
    pub(crate) fn limited_to(&self, threads: usize) -> Self {
        Self { threads: self.threads.min(threads), ..self.clone() }
    }

    /// The same control, for work whose steps are part of the caller's own.
    pub(crate) fn unreported(&self) -> Self {
        Self { reports: false, ..self.clone() }
    }

    /// The controls that must all give the same results: on each instruction set of this machine, one
    /// thread, and two that share even the smallest job.
    pub fn variants() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let levels = {
            let best = Level::new();
            [
                best.as_sse2().map(Level::Sse2),
                best.as_sse4_2().map(Level::Sse4_2),
                best.as_avx2().map(Level::Avx2),
                best.as_avx512().map(Level::Avx512),
            ]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [Some(Level::new())];
        let variants = |simd| {
            [Self { simd, ..Self::new(1) }, Self { threads: 2, work_per_thread: 0, simd, ..Self::new(1) }]
        };
        levels.into_iter().flatten().flat_map(variants).collect()
    }

    pub(crate) fn simd(&self) -> Level {
        self.simd
    }

    /// The threads worth using on a job of about `work` arc visits.
    pub fn threads_for(&self, work: u64) -> usize {
        let worth = work.checked_div(self.work_per_thread).unwrap_or(u64::MAX);
        worth.clamp(1, self.threads as u64) as usize
    }

    /// Fails once the call has been cancelled.
    #[inline]
    pub fn check(&self) -> Result<()> {
        match &self.progress {
            Some(progress) if progress.cancelled.load(Relaxed) => {
                Err(ErrorKind::Cancelled.because("the call was cancelled"))
            }
            _ => Ok(()),
        }
    }

    /// [`Self::check`] for a tight loop, given its running count of steps.
    #[inline(always)]
    pub fn check_at(&self, step: usize) -> Result<()> {
        if step % STEPS_PER_CHECK == STEPS_PER_CHECK - 1 { self.check() } else { Ok(()) }
    }

    /// Says that the work is waiting for another program, such as the writer of a pipe.
    pub fn announce_wait(&self) {
        let listener =
            |progress: &Arc<Progress>| progress.on_wait.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let Some(listener) = self.progress.as_ref().and_then(listener) {
            listener();
        }
    }

    /// Announces `steps` more steps to come.
    pub fn plan(&self, steps: usize) {
        if let Some(progress) = self.progress.as_ref().filter(|_| self.reports) {
            progress.total.fetch_add(steps as u64, Relaxed);
        }
    }

    /// Records `steps` steps as done.
    pub fn advance(&self, steps: usize) {
        if let Some(progress) = self.progress.as_ref().filter(|_| self.reports) {
            progress.done.fetch_add(steps as u64, Relaxed);
        }
    }

    /// Shares `tasks`, about `work` arc visits in all, among the threads. A thread that takes any
    /// makes itself one state with `init`; the states are returned in no fixed order. The first
    /// failure stops the handing out.
    pub fn share<T, S: Send>(
        &self,
        work: u64,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        init: impl Fn() -> Result<S> + Sync,
        run: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<Vec<S>> {
        let threads = self.threads_for(work).min(tasks.len());
        let queue = Mutex::new(Ok((tasks, Vec::new())));
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || lock().as_mut().ok().and_then(|(tasks, _)| tasks.next());
        let serve = || -> Result<()> {
            let Some(first) = next() else { return Ok(()) };
            let mut state = init()?;
            for task in std::iter::once(first).chain(std::iter::from_fn(next)) {
                self.check()?;
                run(&mut state, task)?;
            }
            if let Ok((_, states)) = &mut *lock() {
                states.push(state);
            }
            Ok(())
        };
        team::run(threads, &|| {
            if let Err(error) = serve() {
                let mut queue = lock();
                if queue.is_ok() {
                    *queue = Err(error);
                }
            }
        });
        queue.into_inner().unwrap_or_else(PoisonError::into_inner).map(|(_, states)| states)
    }

    /// [`Self::share`] for tasks that need no state.
    pub fn each<T>(
        &self,
        work: u64,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        run: impl Fn(T) -> Result<()> + Sync,
    ) -> Result<()> {
        self.share(work, tasks, || Ok(()), |(), task| run(task)).map(drop)
    }

    /// Runs two tasks, about `work` arc visits in all, side by side if that is worth a thread.
    pub fn join<A: Send, B: Send>(
        &self,
        work: u64,
        mut first: impl FnMut() -> Result<A> + Send,
        mut second: impl FnMut() -> Result<B> + Send,
    ) -> Result<(A, B)> {
        let (mut a, mut b) = (None, None);
        let tasks: [&mut (dyn FnMut() -> Result<()> + Send); 2] =
            [&mut || first().map(|made| a = Some(made)), &mut || second().map(|made| b = Some(made))];
        self.each(work, tasks.into_iter(), |task| task())?;
        Ok(a.zip(b).expect("both tasks ran"))
    }

    /// `len` zeros whose pages have been touched, which for a large array can take long enough to cancel.
    pub(crate) fn zeroed<T: bytemuck::Pod>(&self, len: usize) -> Result<Vec<T>> {
        let mut items = memory::with_capacity(len)?;
        while items.len() < len {
            self.check()?;
            items.resize(len.min(items.len() + SLICE / size_of::<T>()), T::zeroed());
        }
        Ok(items)
    }

    /// Fills on all threads, which share the page faults of a fresh destination.
    pub fn fill<T: Copy + Send + Sync>(&self, items: &mut [T], value: T) -> Result<()> {
        self.each(items.len() as u64 / 4, items.chunks_mut(SLICE), |items| {
            items.fill(value);
            Ok(())
        })
    }

    /// Copies on all threads, which share the page faults of a fresh destination.
    pub fn copy<T: Copy + Send + Sync>(&self, from: &[T], to: &mut [T]) -> Result<()> {
        assert_eq!(from.len(), to.len());
        self.each(from.len() as u64, from.chunks(SLICE).zip(to.chunks_mut(SLICE)), |(from, to)| {
            to.copy_from_slice(from);
            Ok(())
        })
    }
}
