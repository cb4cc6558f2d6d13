//! The order in which depth-first search finishes vertices, without recursion. O(n + m); up to 13 bytes per vertex.

use crate::{Control, Result, Star, memory};

/// The vertices that `roots` reach along the arcs for which `follows(u, arc, v)` holds. Each comes after all
/// that it leads to, unless they lead back to it.
pub(super) fn finishing_order(
    star: &Star,
    roots: &[u32],
    follows: impl Fn(u32, usize, u32) -> bool,
    control: &Control,
) -> Result<Vec<u32>> {
    let (mut is_seen, mut finished) = (memory::zeroed::<bool>(star.order())?, Vec::new());
    // The vertices on the way down, each with the next arc to try.
    let (mut stack, mut steps) = (Vec::new(), 0);
    for &root in roots {
        if !std::mem::replace(&mut is_seen[root as usize], true) {
            memory::push(&mut stack, (root, star.arcs(root).start as u32))?;
        }
        while let Some((u, next)) = stack.last_mut() {
            steps += 1;
            control.check_at(steps)?;
            let mut untried = (*next as usize..star.arcs(*u).end).map(|arc| (arc, star.targets()[arc]));
            if let Some((arc, v)) = untried.find(|&(arc, v)| !is_seen[v as usize] && follows(*u, arc, v)) {
                (*next, is_seen[v as usize]) = (arc as u32 + 1, true);
                memory::push(&mut stack, (v, star.arcs(v).start as u32))?;
            } else {
                memory::push(&mut finished, *u)?;
                stack.pop();
            }
        }
    }
    Ok(finished)
}
