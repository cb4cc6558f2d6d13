//! Lists the paths through a corridor that repeat no vertex, by backtracking with blocking (Johnson, 1975).
//!
//! A vertex from which the target was not found stays blocked until one of its neighbours is freed. So no
//! dead end is searched twice in vain, and it takes O(n + m) from one path to the next.

use super::corridor::Corridor;
use crate::{Control, NONE, Result, memory};

/// Which vertices are blocked, and what they wait for.
struct Blocks {
    is_blocked: Vec<bool>,
    /// By vertex: the first of a list of arcs into it, whose tails are freed when it is.
    first_waiting: Vec<u32>,
    /// By arc: its tail, or [`NONE`] if it is in no list; and the next arc of the list.
    waiting: Vec<[u32; 2]>,
    freed: Vec<u32>,
}

impl Blocks {
    fn wait(&mut self, corridor: &Corridor, u: u32) {
        for arc in corridor.arcs(u) {
            if self.waiting[arc][0] == NONE {
                let first = &mut self.first_waiting[corridor.heads[arc] as usize];
                self.waiting[arc] = [u, std::mem::replace(first, arc as u32)];
            }
        }
    }

    fn free(&mut self, u: u32) {
        self.is_blocked[u as usize] = false;
        self.freed.push(u);
        while let Some(v) = self.freed.pop() {
            let mut arc = std::mem::replace(&mut self.first_waiting[v as usize], NONE);
            while arc != NONE {
                let [tail, next] = std::mem::replace(&mut self.waiting[arc as usize], [NONE; 2]);
                if std::mem::take(&mut self.is_blocked[tail as usize]) {
                    self.freed.push(tail);
                }
                arc = next;
            }
        }
    }
}

/// Calls `visit` with each path from the source to the target, in the corridor's numbers. Paths come in the
/// order of its rows. It stops early after `most_steps` steps forward or back.
pub(super) fn each_simple_path(
    corridor: &Corridor,
    most_steps: usize,
    control: &Control,
    mut visit: impl FnMut(&[u32]) -> Result<()>,
) -> Result<()> {
    let order = corridor.vertices.len();
    let mut blocks = Blocks {
        is_blocked: memory::filled(order, false)?,
        first_waiting: memory::filled(order, NONE)?,
        waiting: memory::filled(corridor.heads.len(), [NONE; 2])?,
        freed: memory::with_capacity(order)?,
    };
    let (mut path, mut untried) = (memory::with_capacity(order)?, memory::with_capacity(order)?);
    path.push(0);
    untried.push(corridor.arcs(0));
    // So many vertices at the start of the path have led to the target since they joined it.
    let (mut fruitful, mut steps) = (0, 0);
    while let (Some(&u), Some(arcs)) = (path.last(), untried.last_mut())
        && steps < most_steps
    {
        steps += 1;
        control.check_at(steps)?;
        if let Some(v) = arcs.map(|arc| corridor.heads[arc]).find(|&v| !blocks.is_blocked[v as usize]) {
            blocks.is_blocked[v as usize] = true;
            path.push(v);
            untried.push(corridor.arcs(v));
            continue;
        }
        if u == corridor.target {
            visit(&path)?;
            fruitful = path.len();
        }
        if fruitful == path.len() {
            fruitful -= 1;
            blocks.free(u);
        } else {
            blocks.wait(corridor, u);
        }
        path.pop();
        untried.pop();
    }
    Ok(())
}
