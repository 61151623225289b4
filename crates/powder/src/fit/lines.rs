//! The fits of the spectral lines on one triangle, with the residuals that estimate their errors.

use super::polynomial::{Polynomial, nodes};
use super::samples::Samples;
use super::triangle::{Local, Triangle};
use crate::Line;

/// Values that differ by no more than this fraction are one constant, with rounding errors.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The rounding errors of interpolation stay below this part of the values' spread.
const SOLVING: f64 = 1e-12;

/// There is a plateau if more nodes than lie on a row agree to within this part of the fit's error.
const FLAT: f64 = 0.02;

/// The function `offset` + P(s, t)/|v|ᵈ on a triangle, where v is the flat point at (s, t).
#[derive(Clone, Debug)]
pub(crate) struct Surface {
    offset: f64,
    polynomial: Polynomial,
}

/// |v|ᵈ for an even degree, from |v|².
fn power(square: f64, degree: usize) -> f64 {
    std::iter::repeat_n(square, degree / 2).product()
}

impl Surface {
    /// Interpolates the first of `values`, at whose points |v|² is `squares`.
    fn through(degree: usize, offset: f64, values: &[f64], squares: &[f64]) -> Self {
        let pairs = values.iter().zip(squares).take(nodes(degree).len());
        let scaled = pairs.map(|(value, &square)| (value - offset) * power(square, degree));
        Self { offset, polynomial: Polynomial::through(degree, scaled.collect()) }
    }

    /// The function at one t, given s and 1/|v|².
    pub(crate) fn along(&self, t: f64) -> impl Fn(f64, f64) -> f64 + use<> {
        let (offset, degree, row) = (self.offset, self.polynomial.degree, self.polynomial.along(t));
        move |s, inverse_square| offset + row(s) * power(inverse_square, degree)
    }

    pub(crate) fn plus(&self, shift: f64) -> Self {
        Self { offset: self.offset + shift, polynomial: self.polynomial.clone() }
    }

    /// The function with its distances from `centre` multiplied by `factor`.
    pub(crate) fn stretched(&self, centre: f64, factor: f64) -> Self {
        let offset = centre + factor * (self.offset - centre);
        Self { offset, polynomial: self.polynomial.times(factor) }
    }
}

/// A line's position or its intensity.
#[derive(Clone, Debug)]
pub(crate) struct Fit {
    /// The interpolant of all the nodes.
    pub(crate) full: Surface,
    /// The interpolant whose degree is lower by 2, which does not use the last nodes.
    pub(crate) reduced: Surface,
    /// The largest error of `reduced` at those nodes, with its sign.
    pub(crate) held_out_error: f64,
    /// The largest error of `full` at the other directions that are known, with its sign.
    pub(crate) check_error: f64,
    /// A value that the function has on a part of the triangle, and about which `full` ripples.
    pub(crate) plateau: Option<f64>,
}

impl Fit {
    fn new(degree: usize, points: &[Local], squares: &[f64], values: &[f64]) -> Self {
        // Without its median, a large isotropic part would cost digits.
        let mut ordered = values[..nodes(degree).len()].to_vec();
        ordered.sort_unstable_by(f64::total_cmp);
        let offset = ordered[ordered.len() / 2];
        if values.iter().all(|value| (value - offset).abs() <= ROUNDING * offset.abs()) {
            // The roundest value is the likeliest to be meant, which matters if it is an edge.
            let roundest = values.iter().copied().max_by_key(|x| x.to_bits().trailing_zeros());
            let constant = roundest.unwrap_or(offset);
            return Self::exact(Surface::through(0, constant, &[constant], squares));
        }
        let [(full, check_error), (mut reduced, held_out_error)] =
            [(degree, values.len()), (degree - 2, nodes(degree).len())].map(|(degree, end)| {
                let surface = Surface::through(degree, offset, values, squares);
                let errors = (nodes(degree).len()..end).map(|i| {
                    let [s, t] = points[i];
                    values[i] - surface.along(t)(s, 1.0 / squares[i])
                });
                let largest = errors.max_by(|a, b| a.abs().total_cmp(&b.abs()));
                (surface, largest.unwrap_or(0.0))
            });
        let spread = values.iter().map(|value| (value - offset).abs()).fold(0.0, f64::max);
        let error = held_out_error.abs().max(check_error.abs());
        if error <= SOLVING * spread {
            return Self::exact(full);
        }
        let mut runs = ordered.windows(degree + 2);
        let plateau =
            runs.find(|run| run[run.len() - 1] - run[0] <= FLAT * error).map(|run| run[0]);
        let mut inner = points.iter().zip(values).filter(|([s, t], _)| s * t * (1.0 - s - t) > 0.0);
        if degree > 2 && inner.all(|(_, value)| (value - offset).abs() <= error / 2.0) {
            // Only values on the sides stand out, so the function may jump right there, as sign(z) does.
            reduced = Surface::through(0, offset, &[offset], squares);
        }
        Self { full, reduced, held_out_error, check_error, plateau }
    }

    /// The size of the largest error that is known.
    pub(crate) fn error(&self) -> f64 {
        self.held_out_error.abs().max(self.check_error.abs())
    }

    /// A fit that has only rounding errors. Those must not cause refinement, even where they decide
    /// on which side of an edge a position falls.
    fn exact(full: Surface) -> Self {
        Self { reduced: full.clone(), full, held_out_error: 0.0, check_error: 0.0, plateau: None }
    }
}

/// Each line's position and intensity on a triangle.
///
/// Lines may cross, and are smooth if each keeps its place in the list. If they change places
/// instead, as the eigenvalues of some solvers do, they are at least continuous once sorted. The
/// order that fits better is used, which is free to choose since the spectrum is their sum.
pub(crate) fn fit_lines(samples: &Samples, triangle: &Triangle, degree: usize) -> Vec<[Fit; 2]> {
    let (points, lines): (Vec<_>, Vec<_>) = samples.within(triangle, degree).into_iter().unzip();
    let squares: Vec<_> = points.iter().map(|&at| triangle.point(at).norm_squared()).collect();
    let fit = |lines: &[&[Line]]| -> Vec<_> {
        let parts: [fn(&Line) -> f64; 2] = [|line| line.position, |line| line.intensity];
        let one = |k: usize| {
            parts.map(|part| {
                let values: Vec<_> = lines.iter().map(|lines| part(&lines[k])).collect();
                Fit::new(degree, &points, &squares, &values)
            })
        };
        (0..lines[0].len()).map(one).collect()
    };
    let given = fit(&lines);
    if lines.iter().all(|lines| lines.is_sorted_by_key(|line| line.position)) {
        return given;
    }
    let mut ordered: Vec<_> = lines.iter().map(|lines| lines.to_vec()).collect();
    ordered.iter_mut().for_each(|lines| lines.sort_by(|a, b| a.position.total_cmp(&b.position)));
    let sorted = fit(&ordered.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let error = |fits: &[[Fit; 2]]| -> f64 {
        fits.iter().map(|[fit, _]| fit.held_out_error.abs() + fit.check_error.abs()).sum()
    };
    // Sorting can make intensities jump, so it must be clearly better for the positions.
    if error(&sorted) < error(&given) / 2.0 { sorted } else { given }
}
