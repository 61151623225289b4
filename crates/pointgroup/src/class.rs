//! The finite subgroups of O(3), each in its standard axes.
//!
//! An element of O(3) is a rotation or the negative of one. Dropping the signs leaves a group of
//! rotations, the [`Family`]. The whole group is that one, or that one with both signs, or else its
//! negated elements are those outside a subgroup of index 2.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use crate::quaternion::{self, Quaternion, about, conjugate, product};
use crate::vector::{Matrix, axis, dot, scaled, square_distance, unit};

/// The largest n of Cn and Dn. The convex hull of one orbit of Dn has 4n² facets.
pub const MAX_FOLD: usize = 1000;

pub(crate) const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

/// A finite group of rotations, with the axes of SciPy's `Rotation.create_group`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// An n-fold axis along z.
    Cyclic(usize),
    /// That, and a 2-fold axis along x.
    Dihedral(usize),
    /// 2-fold axes along x, y and z.
    Tetrahedral,
    /// 4-fold axes along x, y and z.
    Octahedral,
    /// 2-fold axes along x, y and z, and a 5-fold axis along (0, 1, golden ratio).
    Icosahedral,
}

impl Family {
    /// The number of rotations.
    pub const fn order(self) -> usize {
        match self {
            Self::Cyclic(n) => n,
            Self::Dihedral(n) => 2 * n,
            Self::Tetrahedral => 12,
            Self::Octahedral => 24,
            Self::Icosahedral => 60,
        }
    }

    /// The rotations, with the identity first.
    pub fn quaternions(self) -> Vec<Quaternion> {
        let powers = |axis: [f64; 3], n: usize| -> Vec<Quaternion> {
            (0..n).map(|k| about(&axis, TAU * k as f64 / n as f64)).collect()
        };
        // Each larger group is a union of cosets of a smaller one.
        let cosets = |representatives: &[Quaternion], subgroup: &[Quaternion]| -> Vec<Quaternion> {
            representatives
                .iter()
                .flat_map(|a| subgroup.iter().map(move |b| product(a, b)))
                .collect()
        };
        let (one, tetrahedral) = (axis(3), || Self::Tetrahedral.quaternions());
        match self {
            Self::Cyclic(n) => powers(axis(2), n),
            Self::Dihedral(n) => cosets(&[one, axis(0)], &powers(axis(2), n)),
            Self::Tetrahedral => {
                cosets(&[one, [0.5; 4], [-0.5, -0.5, -0.5, 0.5]], &[3, 0, 1, 2].map(axis))
            }
            Self::Octahedral => {
                cosets(&[one, [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2]], &tetrahedral())
            }
            Self::Icosahedral => {
                cosets(&powers(unit(&[0.0, 1.0, GOLDEN_RATIO]), 5), &tetrahedral())
            }
        }
    }
}

/// Which of a family's rotations are negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Signs {
    /// None.
    Proper,
    /// Each has both signs, so the group holds the inversion.
    Both,
    /// The smallest rotation about z, as in S4, D2d and Td. A 2-fold axis stays along x.
    Axial,
    /// The 2-fold rotations of Dn that are perpendicular to z. They become the mirrors of Cnv.
    Vertical,
}

/// A finite subgroup of O(3), in its standard axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    /// The group with its signs dropped.
    pub family: Family,
    pub(crate) signs: Signs,
}

impl Class {
    /// The group of rotations.
    pub const fn proper(family: Family) -> Self {
        Self { family, signs: Signs::Proper }
    }

    /// The Laue class: this group and the inversion.
    #[must_use]
    pub const fn with_inversion(self) -> Self {
        Self { signs: Signs::Both, ..self }
    }

    /// Whether it holds the inversion.
    pub const fn has_inversion(self) -> bool {
        matches!(self.signs, Signs::Both)
    }

    /// The subgroup of rotations.
    pub const fn rotations(self) -> Family {
        match (self.signs, self.family) {
            (Signs::Axial, Family::Cyclic(n)) => Family::Cyclic(n / 2),
            (Signs::Axial, Family::Dihedral(n)) => Family::Dihedral(n / 2),
            (Signs::Axial, _) => Family::Tetrahedral,
            (Signs::Vertical, Family::Dihedral(n)) => Family::Cyclic(n),
            (_, family) => family,
        }
    }

    /// The number of elements.
    pub const fn order(self) -> usize {
        self.family.order() * if self.has_inversion() { 2 } else { 1 }
    }

    /// The elements, with the identity first.
    pub fn elements(self) -> Vec<Element> {
        let (rotations, half) = (self.family.quaternions(), self.order() / 2);
        let element = |index: usize| {
            let is_negated = match (self.signs, self.family) {
                (Signs::Proper, _) => false,
                (Signs::Axial, Family::Cyclic(_) | Family::Dihedral(_)) => index % 2 == 1,
                _ => index >= half,
            };
            Element { rotation: rotations[index % rotations.len()], is_negated }
        };
        (0..self.order()).map(element).collect()
    }

    /// The indices among the [`elements`](Self::elements) of at most three that generate the group.
    /// The first is about z, and may be the identity.
    pub(crate) fn generators(self) -> Vec<usize> {
        // The negative of a rotation of odd order generates the inversion too.
        let negated = self.order() - self.family.order();
        let mut places = match self.family {
            Family::Cyclic(n) => vec![1 % n],
            Family::Dihedral(n) => vec![1 % n, n],
            Family::Tetrahedral => return vec![3, 4 + negated],
            Family::Octahedral => return vec![12, 4 + negated],
            Family::Icosahedral => return vec![3, 12 + negated],
        };
        places.extend(self.has_inversion().then_some(negated));
        places
    }

    /// Every class with so many elements, each once. D1 is C2 in other axes, and so on.
    pub(crate) fn of_order(order: usize) -> impl Iterator<Item = Self> {
        use Family::{Cyclic, Dihedral, Icosahedral, Octahedral, Tetrahedral};
        let axial = [order, order / 2].into_iter().flat_map(|n| [Cyclic(n), Dihedral(n / 2)]);
        let families = axial.chain([Tetrahedral, Octahedral, Icosahedral]);
        let signs = [Signs::Proper, Signs::Both, Signs::Vertical, Signs::Axial];
        let all = families.flat_map(move |family| signs.map(|signs| Self { family, signs }));
        all.filter(move |class| {
            class.order() == order
                && match (class.signs, class.family) {
                    (_, Dihedral(1)) => false,
                    (Signs::Axial, Cyclic(n) | Dihedral(n)) => n % 2 == 0,
                    (Signs::Axial, family) => family == Octahedral,
                    (Signs::Vertical, family) => matches!(family, Dihedral(_)),
                    _ => true,
                }
        })
    }
}

/// An element of O(3). The negative of a rotation by 180° is the mirror perpendicular to its axis.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    /// The element, or its negative.
    pub rotation: Quaternion,
    /// Whether the determinant is −1.
    pub is_negated: bool,
}

impl Element {
    /// The rotation.
    pub const fn proper(rotation: Quaternion) -> Self {
        Self { rotation, is_negated: false }
    }

    /// The product with `other` on the right.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        let rotation = product(&self.rotation, &other.rotation);
        Self { rotation, is_negated: self.is_negated != other.is_negated }
    }

    /// c·k·c⁻¹, whose axis is the image of this one's under the rotation c.
    #[must_use]
    pub fn conjugated(&self, c: &Quaternion) -> Self {
        Self { rotation: product(&product(c, &self.rotation), &conjugate(c)), ..*self }
    }

    /// The angle between two elements in radians, to first order. It is infinite if their
    /// determinants differ.
    pub fn distance(&self, other: &Self) -> f64 {
        if self.is_negated != other.is_negated {
            return f64::INFINITY;
        }
        let (a, b) = (&self.rotation, &other.rotation);
        2.0 * square_distance(a, &scaled(dot(a, b).signum(), b)).sqrt()
    }

    /// Whether two elements of a group are one, up to rounding. Distinct ones are over 10⁻³ apart.
    pub fn is(&self, other: &Self) -> bool {
        self.distance(other) < 1e-11
    }

    /// The rows of its matrix. Entries that are multiples of ½ but for rounding are made exact.
    pub fn matrix(&self) -> Matrix<3> {
        let sign = if self.is_negated { -1.0 } else { 1.0 };
        let exact = |x: f64| match libm::round(2.0 * x) / 2.0 {
            // Adding zero turns −0 into 0.
            near if (x - near).abs() < 2e-15 => near + 0.0,
            _ => x,
        };
        quaternion::matrix(&self.rotation).map(|row| row.map(|x| exact(sign * x)))
    }
}
