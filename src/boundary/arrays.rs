//! Typed arrays as Rust slices.
//!
//! Results are always ordinary JavaScript arrays, never external buffers: Electron refuses those,
//! and Node caps them at 4 GiB, frees them late and cannot transfer them.

use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};

use bytemuck::Pod;
use napi::bindgen_prelude::{FromNapiValue, ToNapiValue};
use napi::{Env, JsValue, check_status, sys};
use short_digraph_core::{Result, memory};

use super::instance::Instance;

pub type Indices = Input<u32>;
pub type Weights = Input<f64>;
pub type Bytes = Input<u8>;
pub type IndicesOut = Output<u32>;
pub type ValuesOut = Output<f64>;
pub type NewIndices = NewArray<u32>;
pub type NewValues = NewArray<f64>;
pub type NewBytes = NewArray<u8>;

/// A number type that a typed array holds.
pub trait Element: Pod {
    const KIND: sys::napi_typedarray_type;
    const ARRAY: &str;
}

macro_rules! elements {
    ($($type:ty: $kind:ident $array:literal),*) => {$(
        impl Element for $type {
            const KIND: sys::napi_typedarray_type = sys::TypedarrayType::$kind;
            const ARRAY: &str = $array;
        }
    )*};
}

elements!(
    u8: uint8_array "Uint8Array",
    u16: uint16_array "Uint16Array",
    u32: uint32_array "Uint32Array",
    f64: float64_array "Float64Array"
);

/// A typed array argument, valid until the binding function returns.
pub struct Input<T> {
    value: sys::napi_value,
    items: NonNull<[T]>,
    /// Whether another thread can write to it: it lies in a `SharedArrayBuffer`.
    shared: bool,
}

impl<T: Element> FromNapiValue for Input<T> {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> napi::Result<Self> {
        let (mut kind, mut len, mut offset, mut plain) = (0, 0, 0, false);
        let (mut data, mut buffer) = (ptr::null_mut(), ptr::null_mut());
        // SAFETY: `env` and `value` are those of the running call.
        unsafe {
            let (kind, len, data, offset) = (&mut kind, &mut len, &mut data, &mut offset);
            check_status!(sys::napi_get_typedarray_info(env, value, kind, len, data, &mut buffer, offset))?;
            check_status!(sys::napi_is_arraybuffer(env, buffer, &mut plain))?;
        }
        // An empty or detached array has no address.
        let start = NonNull::new(data.cast::<T>()).filter(|_| len > 0);
        if kind != T::KIND || start.is_some_and(|start| !start.is_aligned()) {
            return Err(napi::Error::from_reason(format!("expected a {}", T::ARRAY)));
        }
        let (start, len) = start.map_or((NonNull::dangling(), 0), |start| (start, len));
        Ok(Self { value, items: NonNull::slice_from_raw_parts(start, len), shared: !plain })
    }
}

impl<T: Pod> Input<T> {
    /// The items, for work that ends before the binding function returns.
    pub fn now(self) -> Result<Slice<T>> {
        self.slice(false)
    }

    pub(super) fn slice(self, outlives_call: bool) -> Result<Slice<T>> {
        if !outlives_call && !self.shared {
            return Ok(Slice::Borrowed(Borrowed(self.items)));
        }
        let mut copy = memory::zeroed::<T>(self.items.len())?;
        // SAFETY: both ranges are valid for this length, and every bit pattern is a `T`.
        unsafe { copy.as_mut_ptr().copy_from_nonoverlapping(self.items.as_ptr().cast(), copy.len()) };
        Ok(Slice::Copied(copy))
    }
}

/// The memory of a typed array that no JavaScript can reach while we use it.
pub struct Borrowed<T>(NonNull<[T]>);

// SAFETY: it is used like a slice of plain numbers, and `Call` keeps the array alive meanwhile.
unsafe impl<T: Pod> Send for Borrowed<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Pod> Sync for Borrowed<T> {}

/// The items of an [`Input`].
pub enum Slice<T> {
    Borrowed(Borrowed<T>),
    Copied(Vec<T>),
}

impl<T: Copy> Slice<T> {
    pub fn into_vec(self) -> Result<Vec<T>> {
        match self {
            Self::Copied(items) => Ok(items),
            borrowed => memory::collect(borrowed.iter().copied()),
        }
    }
}

impl<T> Deref for Slice<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            // SAFETY: only a blocking call borrows, and JavaScript does not run until it returns.
            Self::Borrowed(items) => unsafe { items.0.as_ref() },
            Self::Copied(items) => items,
        }
    }
}

/// A typed array that the facade has just made, for Rust to fill.
pub struct Output<T>(Input<T>);

impl<T: Element> FromNapiValue for Output<T> {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> napi::Result<Self> {
        // SAFETY: `env` and `value` are those of the running call.
        unsafe { Input::from_napi_value(env, value).map(Self) }
    }
}

impl<T: Pod> Output<T> {
    pub(super) fn value(&self) -> sys::napi_value {
        self.0.value
    }

    pub(super) fn lend(self) -> Lent<T> {
        // SAFETY: the array is alive, and the facade has shown it to no one.
        let promise = memory::Promise::new(unsafe { self.0.items.as_ref() });
        let mut lent = Lent { items: Borrowed(self.0.items), _promise: promise };
        memory::advise_huge_pages(&mut lent);
        lent
    }
}

/// The items of an [`Output`].
pub struct Lent<T> {
    items: Borrowed<T>,
    _promise: memory::Promise,
}

impl<T> Deref for Lent<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the array is alive, and the facade keeps it private until the call has ended.
        unsafe { self.items.0.as_ref() }
    }
}

impl<T> DerefMut for Lent<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`; and an `Output` is lent once.
        unsafe { self.items.0.as_mut() }
    }
}

/// A matrix to fill, whose array type chooses the type of its cells.
pub enum CellsOut {
    U8(Output<u8>),
    U16(Output<u16>),
    U32(Output<u32>),
    F64(Output<f64>),
}

impl FromNapiValue for CellsOut {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> napi::Result<Self> {
        // SAFETY: `env` and `value` are those of the running call.
        unsafe {
            (Output::from_napi_value(env, value).map(Self::U16))
                .or_else(|_| Output::from_napi_value(env, value).map(Self::U32))
                .or_else(|_| Output::from_napi_value(env, value).map(Self::F64))
                .or_else(|_| Output::from_napi_value(env, value).map(Self::U8))
        }
    }
}

/// A result whose length is not known beforehand. It is copied into a new typed array.
pub struct NewArray<T>(pub Vec<T>);

impl<T: Element> ToNapiValue for NewArray<T> {
    unsafe fn to_napi_value(env: sys::napi_env, this: Self) -> napi::Result<sys::napi_value> {
        // The facade allocates, since `napi_create_arraybuffer` aborts the process when it fails.
        let scope = Env::from_raw(env);
        let allocate = Instance::facade(env)?.allocate.borrow_back(&scope)?;
        let array = allocate.call((T::ARRAY.to_owned(), this.0.len() as f64).into())?.raw();
        // SAFETY: `array` was just made in `env`.
        unsafe { Output::<T>::from_napi_value(env, array) }?.lend().copy_from_slice(&this.0);
        Ok(array)
    }
}
