//! What a graph keeps between calls, because it would cost a call more to make than to use.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::Result;

/// A value whose memory is counted.
pub(crate) trait ByteLength {
    fn byte_length(&self) -> usize;
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One value that calls share. No call waits while another makes it, so two may make it at once.
pub(crate) struct Cache<T> {
    value: Mutex<Option<Arc<T>>>,
    bytes: AtomicUsize,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self { value: Mutex::new(None), bytes: AtomicUsize::new(0) }
    }
}

impl<T: ByteLength> Cache<T> {
    pub fn get(&self) -> Option<Arc<T>> {
        lock(&self.value).clone()
    }

    pub fn set(&self, value: Arc<T>) {
        let mut kept = lock(&self.value);
        self.bytes.store(value.byte_length(), Relaxed);
        *kept = Some(value);
    }

    pub fn clear(&self) {
        let mut kept = lock(&self.value);
        self.bytes.store(0, Relaxed);
        *kept = None;
    }

    /// The kept value, or else a new one, which stays if `keep`.
    pub fn get_or_make(&self, keep: bool, make: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        if let Some(kept) = self.get() {
            return Ok(kept);
        }
        let made = Arc::new(make()?);
        if keep {
            self.set(Arc::clone(&made));
        }
        Ok(made)
    }

    pub fn byte_length(&self) -> usize {
        self.bytes.load(Relaxed)
    }
}

/// Working memory that a call takes for itself and gives back. It holds one item for each call that
/// has run at the same time.
pub(crate) struct Pool<T> {
    items: Mutex<Vec<T>>,
    bytes: AtomicUsize,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { items: Mutex::new(Vec::new()), bytes: AtomicUsize::new(0) }
    }
}

impl<T: ByteLength> Pool<T> {
    /// Runs `work` with a kept item or a new one. After a failure the item is dropped, as it may be half used.
    pub fn with<R>(
        &self,
        make: impl FnOnce() -> Result<T>,
        work: impl FnOnce(&mut T) -> Result<R>,
    ) -> Result<R> {
        let kept = lock(&self.items).pop();
        kept.as_ref().inspect(|item| _ = self.bytes.fetch_sub(item.byte_length(), Relaxed));
        let mut item = kept.map_or_else(make, Ok)?;
        let result = work(&mut item)?;
        self.bytes.fetch_add(item.byte_length(), Relaxed);
        lock(&self.items).push(item);
        Ok(result)
    }

    pub fn byte_length(&self) -> usize {
        self.bytes.load(Relaxed)
    }
}
