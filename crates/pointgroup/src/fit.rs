//! Finds a standard group among given elements: as a subgroup, or as the whole of a user's list.

use std::f64::consts::PI;

use crate::class::{Class, Element, MAX_FOLD};
use crate::quaternion::{self, Quaternion, about, conjugate, product, rotate};
use crate::vector::{
    Matrix, Vector, add_scaled, axis, cross, determinant, dot, identity, multiply, norm, resized,
    scaled, sub, transposed, unit,
};
use crate::{Error, names};

/// The most by which rounding may have moved an element, in radians. Three decimals pass.
const ROUNDING: f64 = 5e-3;

/// The largest group has 4·1000 elements, and a list may hold each twice, as ±q.
const MOST_MATRICES: usize = 8 * MAX_FOLD;

impl Class {
    /// A rotation c such that c·k·c⁻¹ is in `larger` for each k of this group, if there is one.
    pub fn embedding(self, larger: Self) -> Option<Quaternion> {
        let is_possible = larger.order().is_multiple_of(self.order());
        is_possible.then(|| self.frames(&larger.elements(), 1e-11).next())?
    }

    /// The rotations c that take the generators to within `tolerance` of some of `others`.
    fn frames(self, others: &[Element], tolerance: f64) -> impl Iterator<Item = Quaternion> {
        let elements = self.elements();
        let generators: Vec<_> = self.generators().into_iter().map(|i| elements[i]).collect();
        let holds = move |k: &Element, c: &Quaternion| {
            let image = k.conjugated(c);
            others.iter().any(|other| other.distance(&image) < tolerance)
        };
        // Take z to one of the others' axes, and then x to another or to anywhere.
        let parts = others.iter().map(|other| resized::<3>(&other.rotation));
        let axes: Vec<_> = parts.filter(|v| norm(v) > tolerance / 2.0).map(|v| unit(&v)).collect();
        let (about_z, mut tried) = (generators[0], Vec::<Vector<3>>::new());
        let tilts = axes.clone().into_iter().filter_map(move |main @ [x, y, z]| {
            let (azimuth, tilt) = (libm::atan2(y, x), libm::atan2(libm::hypot(x, y), z));
            let tilted = product(&about(&axis(2), azimuth), &about(&axis(1), tilt));
            // Many elements share an axis. Rounding moves the axis of a small rotation by far more
            // than it moves the rotation, so the test is loose.
            let is_new = tried.iter().all(|other| norm(&cross(other, &main)) > 0.05);
            (is_new && holds(&about_z, &tilted)).then(|| {
                tried.push(main);
                tilted
            })
        });
        let candidates = tilts.flat_map(move |tilted| {
            axes.clone().into_iter().map(move |second| {
                let [x, y, _] = rotate(&conjugate(&tilted), &second);
                product(&tilted, &about(&axis(2), libm::atan2(y, x) % PI))
            })
        });
        [axis(3)]
            .into_iter()
            .chain(candidates)
            .filter(move |c| generators.iter().all(|k| holds(k, c)))
    }
}

/// The group that some matrices form, and the rotation from its standard axes.
pub(crate) fn classify(matrices: &[Matrix<3>]) -> Result<(Class, Quaternion), Error> {
    if !(1..=MOST_MATRICES).contains(&matrices.len()) {
        return Err(Error::Count { count: matrices.len(), limit: MOST_MATRICES });
    }
    let given = matrices.iter().enumerate().map(element).collect::<Result<Vec<_>, _>>()?;
    // The n elements of a group are at least 2π/n apart.
    let tolerance = ROUNDING.min(PI / 2.0 / given.len() as f64);
    let mut distinct: Vec<Element> = Vec::new();
    for element in &given {
        if nearest(&distinct, element).is_none_or(|(_, distance)| distance > tolerance) {
            distinct.push(*element);
        }
    }
    let fit = |class: Class| {
        let elements = class.elements();
        // The first guess has the rounding of two elements, and the generators that of two more.
        let guess = class.frames(&distinct, 2.0 * tolerance).next()?;
        let frame = refined(&elements, &distinct, guess);
        let misfit = |frame: &Quaternion| {
            let distance =
                |k: &Element| nearest(&distinct, &k.conjugated(frame)).map(|near| near.1);
            elements.iter().filter_map(distance).fold(0.0, f64::max)
        };
        // Axes that have a name are taken if they fit about as well as the best.
        let (least, settings) = (misfit(&frame), names::settings().filter(|own| own.1 == class));
        let mut named = [axis(3)].into_iter().chain(settings.map(|setting| setting.2));
        (least < tolerance)
            .then(|| (class, named.find(|own| misfit(own) < 3.0 * least + 1e-14).unwrap_or(frame)))
    };
    Class::of_order(distinct.len()).find_map(fit).ok_or_else(|| missing_product(&given, tolerance))
}

fn element((index, m): (usize, &Matrix<3>)) -> Result<Element, Error> {
    let (products, one) = (multiply(m, &transposed(m)), identity::<3>());
    let errors = (0..3).flat_map(|i| sub(&products[i], &one[i]).map(f64::abs));
    let defect =
        errors.fold(0.0, |most, error| if error > most || error.is_nan() { error } else { most });
    if defect < ROUNDING {
        let sign = determinant(m).signum();
        let rotation = unit(&quaternion::from_matrix(&m.map(|row| scaled(sign, &row))));
        Ok(Element { rotation, is_negated: sign < 0.0 })
    } else {
        Err(Error::NotOrthogonal { index, defect })
    }
}

fn nearest<'a>(elements: &'a [Element], to: &Element) -> Option<(&'a Element, f64)> {
    elements.iter().map(|other| (other, other.distance(to))).min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Improves a rotation c that takes each element k to near one of the `others`, u. Then u·c·k⁻¹ is
/// near c for each of them, and their mean is the least-squares fit.
fn refined(elements: &[Element], others: &[Element], c: Quaternion) -> Quaternion {
    let add = |sum: Quaternion, k: &Element| {
        let partner = nearest(others, &k.conjugated(&c)).map_or(k, |near| near.0);
        let own = product(&product(&partner.rotation, &c), &conjugate(&k.rotation));
        add_scaled(&sum, dot(&own, &c).signum(), &own)
    };
    unit(&elements.iter().fold([0.0; 4], add))
}

/// The error for elements that do not form a group. It shows a product that is clearly missing, or
/// else the worst of the first few rows of the table.
fn missing_product(given: &[Element], tolerance: f64) -> Error {
    let pairs = (0..given.len().min(8)).flat_map(|i| (0..given.len()).map(move |j| (i, j)));
    let mut worst = (0, 0, 0.0);
    for (i, j) in pairs {
        let distance = nearest(given, &given[i].times(&given[j])).map_or(0.0, |near| near.1);
        if distance > worst.2 {
            worst = (i, j, distance);
        }
        if distance > 3.0 * tolerance {
            break;
        }
    }
    let degrees = (4.0 * libm::asin((worst.2 / 4.0).min(1.0))).to_degrees().min(180.0);
    Error::NotClosed { first: worst.0, second: worst.1, degrees }
}
