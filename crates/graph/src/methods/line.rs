//! Vectors of distances, one *lane* for each source of a batch, stored in whole cache lines.

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::{f64x2, f64x8, u16x8, u16x32, u32x4, u32x16};

use super::Distance;

/// 64 bytes of lanes, of whichever [`Length`] the code at hand uses.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Line([u64; 8]);

/// A type that lanes can have. The narrower it is, the more sources one instruction serves.
pub(crate) trait Length: Distance + Default {
    const PER_LINE: usize = size_of::<Line>() / size_of::<Self>();

    /// A line in registers.
    type Reg<S: Simd>: SimdBase<S, Element = Self>;

    /// A quarter of one. Every instruction set interleaves two of those in one step.
    type Quarter<S: Simd>: SimdBase<S, Element = Self>;

    /// [`Distance::plus`] in each lane.
    fn add<S: Simd>(a: Self::Reg<S>, b: Self::Reg<S>) -> Self::Reg<S>;

    #[inline(always)]
    fn splat<S: Simd>(self, simd: S) -> Self::Reg<S> {
        Self::Reg::splat(simd, self)
    }

    #[inline(always)]
    fn load<S: Simd>(simd: S, line: &Line) -> Self::Reg<S> {
        Self::Reg::from_slice(simd, Self::lanes(std::slice::from_ref(line)))
    }

    #[inline(always)]
    fn store<S: Simd>(reg: Self::Reg<S>, line: &mut Line) {
        reg.store_slice(Self::lanes_mut(std::slice::from_mut(line)));
    }

    #[inline(always)]
    fn lanes(lines: &[Line]) -> &[Self] {
        bytemuck::cast_slice(lines)
    }

    #[inline(always)]
    fn lanes_mut(lines: &mut [Line]) -> &mut [Self] {
        bytemuck::cast_slice_mut(lines)
    }

    /// A line that no source reaches.
    #[inline(always)]
    fn far_line() -> Line {
        let mut line = [Line::zeroed()];
        Self::lanes_mut(&mut line).fill(Self::FAR);
        line[0]
    }
}

macro_rules! lengths {
    ($($type:ty: $vector:ident, $quarter:ident, $add:expr;)*) => {$(
        impl Length for $type {
            type Reg<S: Simd> = $vector<S>;
            type Quarter<S: Simd> = $quarter<S>;

            #[inline(always)]
            fn add<S: Simd>(a: $vector<S>, b: $vector<S>) -> $vector<S> {
                $add(a, b)
            }
        }
    )*};
}

lengths! {
    u16: u16x32, u16x8, SimdInt::saturating_add;
    u32: u32x16, u32x4, SimdInt::saturating_add;
    f64: f64x8, f64x2, std::ops::Add::add;
}

/// Takes `other + length` into `own` wherever that is shorter.
#[inline(always)]
pub(super) fn relax<S: Simd, L: Length>(simd: S, own: &mut [Line], other: &[Line], length: L) {
    let length = length.splat(simd);
    for (own, other) in own.iter_mut().zip(other) {
        L::store(L::load(simd, own).min(L::add(L::load(simd, other), length)), own);
    }
}

/// Room to transpose as many lines as one has lanes.
pub(super) struct Square<S: Simd, L: Length>([[L::Reg<S>; u16::PER_LINE]; 2]);

impl<S: Simd, L: Length> Square<S, L> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self([[L::FAR.splat(simd); u16::PER_LINE]; 2])
    }

    /// The lines to fill.
    #[inline(always)]
    pub fn rows(&mut self) -> &mut [L::Reg<S>] {
        &mut self.0[0][..L::PER_LINE]
    }

    /// Their transpose. For n lines, that is the two halves interleaved log n times.
    #[inline(always)]
    pub fn turned(&mut self) -> &[L::Reg<S>] {
        let ([from, to], half) = (&mut self.0, L::PER_LINE / 2);
        let (mut from, mut to) = (from, to);
        for _ in 0..L::PER_LINE.ilog2() {
            for i in 0..half {
                (to[2 * i], to[2 * i + 1]) = from[i].interleave(from[half + i]);
            }
            std::mem::swap(&mut from, &mut to);
        }
        &from[..L::PER_LINE]
    }
}

/// One of something for each [`Length`].
pub(crate) enum ByLength<Short, Long, Real> {
    Short(Short),
    Long(Long),
    Real(Real),
}

/// Evaluates `$body` with `$inner` bound to what a [`ByLength`] holds.
macro_rules! by_length {
    ($value:expr, $inner:ident => $body:expr) => {
        match $value {
            $crate::methods::line::ByLength::Short($inner) => $body,
            $crate::methods::line::ByLength::Long($inner) => $body,
            $crate::methods::line::ByLength::Real($inner) => $body,
        }
    };
}
pub(crate) use by_length;
