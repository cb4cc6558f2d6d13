//! The small matrix T that Lanczos's method makes of A.

/// Row j of T.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// The entries at (j, j − 1), (j, j) and (j − 1, j).
    pub left: f64,
    pub diagonal: f64,
    pub above: f64,
}

/// For p(x) = det(xI − T): p′ / p, and the derivative of that, negated. They are summed over the pivots.
fn logarithmic_derivatives(rows: &[Row], x: f64) -> (f64, f64) {
    let (mut first, mut second) = (0.0, 0.0);
    // What the rows below take off a pivot, and the last pivot's derivatives over its value.
    let (mut taken, mut slope, mut bend) = (0.0, 0.0, 0.0);
    for row in rows.iter().rev() {
        let inverse = 1.0 / (x - row.diagonal - taken);
        (slope, bend) = ((1.0 + taken * slope) * inverse, taken * (bend - 2.0 * slope * slope) * inverse);
        (first, second) = (first + slope, second + slope * slope - bend);
        taken = row.left * row.above * inverse;
    }
    (first, second)
}

/// The eigenvalue of T that lies next below `bound`, by Laguerre's method. Where T has complex ones, it may be none.
pub(super) fn top_eigenvalue(rows: &[Row], bound: f64) -> f64 {
    /// It takes about five, and more where several eigenvalues all but coincide.
    const MOST_STEPS: usize = 64;
    let (degree, mut x) = (rows.len() as f64, bound);
    for _ in 0..MOST_STEPS {
        let (first, second) = logarithmic_derivatives(rows, x);
        let root = ((degree - 1.0) * (degree * second - first * first)).max(0.0).sqrt();
        let step = degree / (first + root.copysign(first));
        if !step.is_finite() {
            break;
        }
        x -= step;
        if step.abs() <= f64::EPSILON * x.abs() {
            break;
        }
    }
    x
}

/// The t for which (xI − T) t is 0, but for a first entry of `rows[0].left`.
pub(super) fn solve(rows: &[Row], x: f64, solution: &mut [f64]) {
    let mut taken = 0.0;
    for (row, ratio) in rows.iter().zip(&mut *solution).rev() {
        *ratio = row.left / (x - row.diagonal - taken);
        taken = *ratio * row.above;
    }
    (1..solution.len()).for_each(|j| solution[j] *= solution[j - 1]);
}
