//! Adopts a forward star from outside, after checking all that the algorithms rely on.

use super::build::{check_indices, check_order};
use super::rows::RowSorter;
use super::sort::check_arc_count;
use super::survey::survey;
use super::weights::{WeightCheck, check_weights, check_weights_or_closed};
use super::{ShortDigraph, Star};
use crate::{Array, Control, Error, Result, memory, refuse};

/// The star with these rows, each sorted by target.
pub(super) fn sorted_star(
    offsets: Vec<u32>,
    mut targets: Vec<u32>,
    mut weights: Option<Vec<f64>>,
    control: &Control,
) -> Result<Star> {
    match &mut weights {
        Some(weights) => sort_rows(&offsets, &mut targets, weights, control)?,
        None => {
            let nothing = &mut vec![(); targets.len()];
            sort_rows(&offsets, &mut targets, nothing, control)?;
        }
    }
    Ok(Star::new(offsets, targets, weights))
}

fn sort_rows<P: Copy + Send>(
    offsets: &[u32],
    mut targets: &mut [u32],
    mut payloads: &mut [P],
    control: &Control,
) -> Result<()> {
    const ROWS: usize = 1 << 12;
    let work = (offsets.len() + targets.len()) as u64;
    let tasks = offsets[1..].chunks(ROWS).zip(offsets.iter().step_by(ROWS)).map(|(ends, &start)| {
        let len = ..(ends[ends.len() - 1] - start) as usize;
        (ends, start, targets.split_off_mut(len).zip(payloads.split_off_mut(len)))
    });
    let init = || Ok((RowSorter::default(), Vec::new()));
    control.share(work, tasks, init, |(sorter, local_ends), (ends, start, arcs)| {
        let (targets, payloads) = arcs.expect("the rows cover the arcs");
        local_ends.clear();
        local_ends.extend(ends.iter().map(|end| end - start));
        sorter.sort_rows(local_ends, targets, payloads, control)
    })?;
    Ok(())
}

fn check_offsets(offsets: &[u32], arcs: usize) -> Result<()> {
    let (Some(&first), Some(&last)) = (offsets.first(), offsets.last()) else {
        refuse!(InvalidArgument, "offsets is empty; it needs one entry per vertex and one more");
    };
    let order = offsets.len() - 1;
    check_order(order)?;
    check_arc_count(arcs)?;
    if first != 0 {
        refuse!(InvalidArgument, "offsets[0] is {first}; it must be 0");
    }
    if let Some(at) = offsets.windows(2).position(|pair| pair[0] > pair[1]) {
        let (before, after) = (offsets[at], offsets[at + 1]);
        refuse!(InvalidArgument, "offsets[{}] is {after}, below the {before} before it", at + 1);
    }
    if last as usize != arcs {
        refuse!(InvalidArgument, "offsets[{order}] is {last}, but indices has {arcs} entries");
    }
    Ok(())
}

/// Counts the edges of an undirected star, and refuses an arc that has no opposite of equal weight.
fn count_symmetric(star: &Star, control: &Control) -> Result<usize> {
    let lone = |arc: usize| -> Error {
        let (u, v) = (star.owner(arc), star.targets[arc]);
        crate::ErrorKind::InvalidArgument.because(format!(
            "row {u} lists {v} (indices[{arc}] once rows are sorted), but row {v} has no matching \
             entry {u}; an undirected graph lists each edge from both ends with the same weight, \
             and parallel edges in the same order"
        ))
    };
    // Rows are sorted, so the opposites of the arcs that lead up to `v` are the next ones in its row.
    let mut unmatched = memory::collect(star.offsets.iter().copied())?;
    let mut size = 0;
    for u in 0..star.order() as u32 {
        control.check_at(u as usize)?;
        for arc in unmatched[u as usize] as usize..star.arcs(u).end {
            let v = star.targets[arc];
            size += 1;
            if v == u {
                continue;
            }
            let opposite = unmatched[v as usize] as usize;
            if v < u || opposite == star.arcs(v).end {
                return Err(lone(arc));
            }
            if star.targets[opposite] != u || star.weight(opposite) != star.weight(arc) {
                return Err(lone(if star.targets[opposite] < u { opposite } else { arc }));
            }
            unmatched[v as usize] += 1;
        }
    }
    Ok(size)
}

impl ShortDigraph {
    /// Takes over a forward star, whose rows may be in any order. An undirected one lists each edge
    /// from both ends and each loop once.
    pub fn from_csr(
        offsets: Vec<u32>,
        targets: Vec<u32>,
        weights: Option<Vec<f64>>,
        directed: bool,
        control: &Control,
    ) -> Result<Self> {
        Self::from_checked_csr(Star::new(offsets, targets, weights), directed, check_weights, control)
    }

    /// [`Self::from_csr`] for the arrays of a graph of ours, which may have closed edges.
    pub fn from_stored_csr(
        offsets: Array<u32>,
        targets: Array<u32>,
        weights: Option<Array<f64>>,
        directed: bool,
        control: &Control,
    ) -> Result<Self> {
        Self::from_checked_csr(Star { offsets, targets, weights }, directed, check_weights_or_closed, control)
    }

    fn from_checked_csr(
        Star { offsets, targets, weights }: Star,
        directed: bool,
        check: WeightCheck,
        control: &Control,
    ) -> Result<Self> {
        check_offsets(&offsets, targets.len())?;
        check(weights.as_deref(), targets.len())?;
        if let Some(size) = survey(&offsets, &targets, weights.as_deref(), directed, control)? {
            return Ok(Self::new(Star { offsets, targets, weights }, directed, size));
        }
        check_indices("indices", &targets, offsets.len() - 1)?;
        let weights = weights.map(Array::into_vec).transpose()?;
        let star = sorted_star(offsets.into_vec()?, targets.into_vec()?, weights, control)?;
        let size = if directed { star.targets.len() } else { count_symmetric(&star, control)? };
        Ok(Self::new(star, directed, size))
    }

    /// For a graph that [`Self::from_csr`] made of `targets`: for each edge index, the rank of that
    /// edge as it was listed. An undirected edge counts where its lower end lists it.
    pub fn csr_origins(&self, targets: &[u32], control: &Control) -> Result<Vec<u32>> {
        let star = self.forward();
        let mut origins = memory::with_capacity::<u32>(self.size())?;
        let mut listed = Vec::new();
        for u in self.vertices() {
            control.check_at(u as usize)?;
            listed.clear();
            memory::reserve(&mut listed, star.degree(u))?;
            let own = targets[star.arcs(u)].iter().filter(|&&v| self.is_directed() || v >= u);
            listed.extend(own.copied().zip(origins.len() as u32..));
            listed.sort_unstable();
            origins.extend(listed.iter().map(|&(_, rank)| rank));
        }
        Ok(origins)
    }
}
