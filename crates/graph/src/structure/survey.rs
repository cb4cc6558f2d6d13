//! One sequential pass that accepts a star which is already as the algorithms need it.
//!
//! Matching each undirected arc with its opposite misses the cache once per edge. Instead, the hash of
//! each arc is added if it leads up and subtracted if it leads down, so that twins cancel. The hash
//! is 64 bits wide and keyed afresh on each call, so a faulty star passes only by a hash collision.
//! A star that does not pass gets the exact checks, which name the fault.

use std::hash::{BuildHasher, RandomState};

use crate::{Control, Result};

#[derive(Default)]
struct Findings {
    is_faulty: bool,
    balance: u64,
    loops: usize,
}

#[inline(always)]
fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

/// The number of edges, if every row is sorted and in range and, unless `directed`, every arc has
/// its opposite. The offsets and the number of weights have been checked.
pub(super) fn survey(
    offsets: &[u32],
    targets: &[u32],
    weights: Option<&[f64]>,
    directed: bool,
    control: &Control,
) -> Result<Option<usize>> {
    const ROWS: usize = 1 << 12;
    let (order, random) = (offsets.len() - 1, RandomState::new());
    let keys = [0, 1, 2, 3].map(|i| random.hash_one(i));
    let work = (order + targets.len()) as u64;
    let check_rows = |found: &mut Findings, first: usize| {
        for u in first as u32..order.min(first + ROWS) as u32 {
            let start = offsets[u as usize] as usize;
            let row = &targets[start..offsets[u as usize + 1] as usize];
            let (mut last, mut repeats, mut is_faulty, mut balance, mut loops) = (0, 0, false, 0u64, 0);
            for (at, &v) in row.iter().enumerate() {
                is_faulty |= v < last;
                if !directed {
                    let mut hash = mix(keys[0] ^ u64::from(u.min(v)), keys[1] ^ u64::from(u.max(v)));
                    if let Some(weights) = weights {
                        // Parallel edges must have their weights in the same order at both ends.
                        repeats = if at > 0 && v == last { repeats + 1 } else { 0 };
                        hash ^= mix(keys[2] ^ weights[start + at].to_bits(), keys[3] ^ repeats);
                    }
                    let sign = u64::from(v > u).wrapping_sub(u64::from(v < u));
                    balance = balance.wrapping_add(mix(hash, keys[2] | 1).wrapping_mul(sign));
                    loops += usize::from(v == u);
                }
                last = v;
            }
            found.is_faulty |= is_faulty || last as usize >= order;
            found.balance = found.balance.wrapping_add(balance);
            found.loops += loops;
        }
        Ok(())
    };
    let all = control.share(work, (0..order).step_by(ROWS), || Ok(Findings::default()), check_rows)?;
    let balance = all.iter().fold(0u64, |sum, found| sum.wrapping_add(found.balance));
    let loops: usize = all.iter().map(|found| found.loops).sum();
    let size = if directed { targets.len() } else { (targets.len() + loops) / 2 };
    Ok((balance == 0 && all.iter().all(|found| !found.is_faulty)).then_some(size))
}
