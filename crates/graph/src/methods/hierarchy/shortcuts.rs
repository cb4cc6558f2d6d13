//! What each kept link stands for, so that a way along links can be unpacked into a path.
//!
//! A link is an arc, or a *shortcut*: two links from a middle vertex below its ends. Of equally short
//! ways, the middle is one with no other below it, and so no shortcut passes a vertex twice.

use bytemuck::{Pod, Zeroable};

use super::Tree;
use crate::{Array, Control, NONE, Result, memory};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Shortcut {
    middle: u32,
    /// The shortcuts between the middle and the lower end, and the upper end; [`NONE`] for an arc.
    halves: [u32; 2],
}

/// 4 bytes per kept link, and 12 for each shortcut among them or within them.
pub(crate) struct Shortcuts {
    /// Those within one lie close behind it.
    pub(super) all: Array<Shortcut>,
    /// By side and kept link.
    pub(super) of_links: Vec<Array<u32>>,
}

/// A link of the tree: the position of its lower end, and its index.
pub(super) type TreeLink = [u32; 2];

impl Shortcuts {
    /// By side, `middles` has the position of each link's middle, or [`NONE`]; and `kept` the links that are kept.
    pub(super) fn new(
        tree: &Tree,
        middles: &[Vec<u32>],
        kept: &[Vec<TreeLink>],
        control: &Control,
    ) -> Result<Self> {
        // By side and link: one more than the number of its shortcut, once it has one.
        let mut numbers =
            middles.iter().map(|links| memory::zeroed::<u32>(links.len())).collect::<Result<Vec<_>>>()?;
        let (mut all, mut open, mut of_links) =
            (memory::with_capacity::<Shortcut>(kept.iter().map(Vec::len).sum())?, Vec::new(), Vec::new());
        let mut number_of = |[position, link]: TreeLink, side: usize, all: &mut Vec<_>, open: &mut Vec<_>| {
            let (middle, number) = (middles[side][link as usize], &mut numbers[side][link as usize]);
            if middle != NONE && *number == 0 {
                let depths = [tree.depths[position as usize], tree.links[link as usize]];
                memory::push(open, (all.len(), middle, depths, side))?;
                memory::push(all, Shortcut { middle: tree.vertices[middle as usize], halves: [NONE; 2] })?;
                *number = all.len() as u32;
            }
            Result::Ok(if middle == NONE { NONE } else { *number - 1 })
        };
        for (side, kept) in kept.iter().enumerate() {
            let mut own = memory::with_capacity(kept.len())?;
            for &link in kept {
                control.check_at(own.len())?;
                own.push(number_of(link, side, &mut all, &mut open)?);
                while let Some((number, middle, depths, side)) = open.pop() {
                    // The lower half is taken the other way from the shortcut.
                    for (half, side) in [middles.len() - 1 - side, side].into_iter().enumerate() {
                        let link = [middle, tree.link(middle, depths[half]) as u32];
                        all[number].halves[half] = number_of(link, side, &mut all, &mut open)?;
                    }
                }
            }
            of_links.push(own.into());
        }
        Ok(Self { all: all.into(), of_links })
    }

    /// These shortcuts and then those of `rest`, which are for the links of later positions.
    pub(super) fn followed_by(&self, rest: &Self) -> Result<Self> {
        let moved = |number: u32| number.saturating_add(self.all.len() as u32);
        let mut all = memory::with_capacity(self.all.len() + rest.all.len())?;
        all.extend_from_slice(&self.all);
        all.extend(
            rest.all.iter().map(|shortcut| Shortcut { halves: shortcut.halves.map(moved), ..*shortcut }),
        );
        let join = |(first, second): (&Array<u32>, &Array<u32>)| {
            let mut both = memory::with_capacity(first.len() + second.len())?;
            both.extend(first.iter().copied().chain(second.iter().copied().map(moved)));
            Ok(both.into())
        };
        Ok(Self {
            all: all.into(),
            of_links: self.of_links.iter().zip(&rest.of_links).map(join).collect::<Result<_>>()?,
        })
    }

    /// Adds to `path` the vertices inside a kept link, which is taken upwards or downwards. `open` is spare room.
    #[inline(always)]
    pub(super) fn unpack(
        &self,
        link: u32,
        goes_up: bool,
        path: &mut Vec<u32>,
        open: &mut Vec<[u32; 2]>,
    ) -> Result<()> {
        let side = if goes_up { 0 } else { self.of_links.len() - 1 };
        let (mut next, mut goes_up) = (self.of_links[side][link as usize], goes_up);
        loop {
            // The first half of any shortcut goes down to its middle, and the second up again.
            while let Some(&Shortcut { middle, halves }) = self.all.get(next as usize) {
                let second = halves[usize::from(goes_up)];
                memory::prefetch(&self.all, second as usize);
                memory::push(open, [middle, second])?;
                (next, goes_up) = (halves[usize::from(!goes_up)], false);
            }
            let Some([middle, second]) = open.pop() else { return Ok(()) };
            memory::push(path, middle)?;
            (next, goes_up) = (second, true);
        }
    }
}
