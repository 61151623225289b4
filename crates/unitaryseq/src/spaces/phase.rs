//! Matrices and states up to a global phase.

use std::f64::consts::TAU;

use lowdisc::lanes::{LANES, Tile};
use lowdisc::parts::{Equivalence, Group, MAX_RULE_ELEMENT_LEN};
use lowdisc::{Capabilities, Design, Error, Method, Space};

use super::designs::{self, root};
use super::sphere::ComplexSphere;
use super::unitary::{SpecialUnitary, Unitary};
use crate::Complex64;
use crate::family::{Determinant, Member};

/// Unitary matrices or states, for a function that ignores a global phase: *f*(e^(iθ)·*x*) = *f*(*x*).
///
/// The method `up_to_phase` of the whole space makes one. Each point stands for all its multiples, so
/// no points are spent on the phase. The [`Integrator`](crate::Integrator) checks the symmetry as it
/// does on any quotient.
///
/// Its rules are exact for polynomials with as many entries as conjugates in each term, so a *t*-design
/// has degree 2*t*. Where they are the smallest, they are the classical designs:
///
/// | Space | Degree | Points | Design |
/// | --- | ---: | ---: | --- |
/// | U(2) | 4, 6, 10 | 12, 24, 60 | T, O and I |
/// | U(3), U(5), U(7) | 4 | 216, 3,000, 16,464 | The Clifford group |
/// | U(4) | 6 | 11,520 | The Clifford group |
/// | Cⁿ, for *n* a prime or a power of 2 | 4 | *n*(*n* + 1) | Mutually unbiased bases |
/// | C², C⁴, C⁸, C¹⁶ | 6 | 6, 60, 1,080, 36,720 | Stabiliser states |
///
/// ```
/// use unitaryseq::{Space, Unitary};
///
/// // The mean of |tr U|⁶ is 3! in U(4).
/// let rule = Unitary::new(4)?.up_to_phase().rule_of_degree(6, 0)?;
/// assert_eq!(rule.point_count(), 11_520);
/// assert!((rule.mean(|u| u.trace().norm_sqr().powi(3))? - 6.0).abs() < 1e-12);
/// # Ok::<(), unitaryseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UpToPhase<S> {
    space: S,
    kind: Kind,
}

/// The first coordinate of the cube at which the sphere's map makes the first entry real and positive.
const REAL: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    /// The points are those of SU(n) in either group.
    Group(Member),
    /// The first entry is real, so the map's first coordinate, which is its phase, is left out.
    States(usize),
}

impl Unitary {
    /// The same matrices, where those that differ by a phase are equivalent.
    pub const fn up_to_phase(self) -> UpToPhase<Self> {
        UpToPhase { space: self, kind: Kind::Group(self.0) }
    }
}

impl SpecialUnitary {
    /// The same matrices, where those that differ by an *n*-th root of unity are equivalent.
    pub const fn up_to_phase(self) -> UpToPhase<Self> {
        UpToPhase { space: self, kind: Kind::Group(self.0) }
    }
}

impl ComplexSphere {
    /// The same vectors, where those that differ by a phase are equivalent: the complex projective
    /// space.
    pub const fn up_to_phase(self) -> UpToPhase<Self> {
        UpToPhase { space: self, kind: Kind::States(self.ambient_dimension()) }
    }
}

const fn special(group: Member) -> SpecialUnitary {
    SpecialUnitary(Member { determinant: Determinant::One, ..group })
}

impl<S: Space> Space for UpToPhase<S> {
    type Element = S::Element;

    fn cube_dimension(&self) -> usize {
        match self.kind {
            Kind::Group(group) => special(group).cube_dimension(),
            Kind::States(n) => 2 * n - 2,
        }
    }

    fn element_len(&self) -> usize {
        self.space.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        match self.kind {
            Kind::Group(group) => special(group).map_row(cube, row),
            Kind::States(_) => self.space.map_row(&[&[REAL], cube].concat(), row),
        }
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        match self.kind {
            Kind::Group(group) => special(group).map_tiles(groups, cube, rows, scratch),
            Kind::States(n) => {
                let real = [Tile([REAL; LANES])];
                let point = |group| real.iter().chain(&cube[group * (2 * n - 2)..][..2 * n - 2]);
                let whole: Vec<_> = (0..groups).flat_map(point).copied().collect();
                self.space.map_tiles(groups, &whole, rows, scratch);
            }
        }
    }

    fn element(&self, row: &[f64]) -> S::Element {
        self.space.element(row)
    }

    fn set_element(&self, element: &mut S::Element, row: &[f64]) {
        self.space.set_element(element, row);
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        match (self.kind, method) {
            (Kind::Group(group), _) => special(group).design(method, count),
            (_, Method::Sobol | Method::Halton | Method::Random) => Design::direct(self, method),
            _ => self.space.design(method, count),
        }
    }

    fn capabilities(&self) -> Capabilities {
        let (whole, len) = (self.space.capabilities(), self.element_len());
        let (capabilities, roots) = match self.kind {
            Kind::States(n) => (
                whole.with_rules(move || {
                    (len <= MAX_RULE_ELEMENT_LEN).then(|| designs::of_states(n))
                }),
                None,
            ),
            Kind::Group(group @ Member { n, determinant }) => {
                let orbits = move || special(group).capabilities().orbits();
                let rules =
                    move || (len <= MAX_RULE_ELEMENT_LEN).then(|| designs::of_group(n, orbits()));
                (whole.with_rules(rules), (determinant == Determinant::One).then_some(n as f64))
            }
        };
        capabilities.with_equivalence(Equivalence::new(Phases { roots }, len))
    }
}

/// The phases that keep a space: all, or in SU(n) the n-th roots of 1.
struct Phases {
    roots: Option<f64>,
}

impl Phases {
    /// Multiplies a row by the allowed phase that is nearest to exp(2πi·`turns`).
    fn rotate(&self, turns: f64, row: &mut [f64]) {
        let phase = root(self.roots.map_or(turns, |n| libm::round(turns * n) / n));
        for entry in row.as_chunks_mut::<2>().0 {
            let product = phase * Complex64::new(entry[0], entry[1]);
            *entry = [product.re, product.im];
        }
    }
}

impl Group for Phases {
    fn order(&self) -> u64 {
        1
    }

    fn generators(&self) -> usize {
        usize::from(self.roots != Some(1.0))
    }

    /// No low power of this phase, the golden angle, is near 1.
    fn apply(&self, _: usize, row: &mut [f64]) {
        self.rotate(self.roots.map_or(0.381_966_011_250_105, f64::recip), row);
    }

    fn scatter(&self, bits: u64, row: &mut [f64]) {
        self.rotate(bits as f64 / u64::MAX as f64, row);
    }

    fn align(&self, row: &mut [f64], target: &[f64]) {
        let entry = |&[re, im]: &[f64; 2]| Complex64::new(re, im);
        let pairs = row.as_chunks().0.iter().zip(target.as_chunks().0);
        let overlap: Complex64 = pairs.map(|(own, other)| entry(own).conj() * entry(other)).sum();
        self.rotate(libm::atan2(overlap.im, overlap.re) / TAU, row);
    }
}
