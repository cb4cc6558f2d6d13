//! The number types that hold distances.

use bytemuck::Pod;

use crate::{Error, ErrorKind, NONE};

/// A distance: an unsigned integer, or `f64`.
pub trait Distance: Pod + PartialOrd + Into<f64> + Send + Sync {
    /// Stands for "unreachable": all ones, or infinity.
    const FAR: Self;
    const IS_WHOLE: bool;

    /// From an integer in which [`NONE`] is unreachable. A narrower type keeps the low bits.
    fn from_whole(value: u32) -> Self;
    /// From a float. An integer type takes [`Self::FAR`] for whatever is too large.
    fn from_real(value: f64) -> Self;
    /// The value of a distance that is whole and not [`Self::FAR`].
    fn to_whole(self) -> u32;
    /// The sum, or [`Self::FAR`] if that is smaller.
    fn plus(self, other: Self) -> Self;

    #[inline(always)]
    fn least(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    #[inline(always)]
    fn greatest(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    /// The same distance in another type.
    #[inline(always)]
    fn convert<D: Distance>(self) -> D {
        if !Self::IS_WHOLE {
            return D::from_real(self.into());
        }
        D::from_whole(if self == Self::FAR { NONE } else { self.to_whole() })
    }

    /// Whether [`Self::convert`] keeps this distance.
    #[inline(always)]
    fn fits<D: Distance>(self) -> bool {
        !D::IS_WHOLE || (self == Self::FAR) | (self.to_whole() < D::FAR.to_whole())
    }
}

/// A cell of a matrix of hop distances or of predecessors, in which [`Distance::FAR`] stands for "none".
pub trait Cell: Distance + Ord + Into<u32> {}

macro_rules! cells {
    ($($type:ty),*) => {$(
        impl Cell for $type {}

        impl Distance for $type {
            const FAR: Self = Self::MAX;
            const IS_WHOLE: bool = true;

            #[inline(always)]
            fn from_whole(value: u32) -> Self {
                value as Self
            }

            #[inline(always)]
            fn from_real(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn to_whole(self) -> u32 {
                self.into()
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.saturating_add(other)
            }
        }
    )*};
}

cells!(u8, u16, u32);

impl Distance for f64 {
    const FAR: Self = f64::INFINITY;
    const IS_WHOLE: bool = false;

    #[inline(always)]
    fn from_whole(value: u32) -> Self {
        if value == NONE { Self::FAR } else { value.into() }
    }

    #[inline(always)]
    fn from_real(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn to_whole(self) -> u32 {
        self as u32
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }
}

/// The refusal of a distance that does not fit a `D`.
pub(crate) fn too_deep<D: Distance>() -> Error {
    let (bits, most) = (8 * size_of::<D>(), D::FAR.to_whole() - 1);
    ErrorKind::TooLarge.because(format!(
        "a distance is above {most}, the most that dtype 'uint{bits}' holds; leave `dtype` out"
    ))
}
