//! Tables of angles: which columns hold them, in what order, and in what unit.

use std::f64::consts::TAU;

use anyhow::{Result, bail};
use shapeio::{Array, Format};

use super::args::Quality;
use super::file::Table;
use super::form::Form;
use crate::orientation::{self, ROUNDING};

/// The names that fix the order of Euler angles. Each entry lists the spellings of one angle.
/// Phi, theta and psi are not among them, since programs differ on which comes first.
const EULER: &[&[&str]] = &[
    &["alpha α", "beta β", "gamma γ"],
    &["phi1 φ1 ϕ1", "phi φ ϕ", "phi2 φ2 ϕ2"],
    &["rot", "tilt", "psi"],
    &["1", "2", "3"],
];

/// The same for the azimuth and the polar angle.
const POLAR: &[&[&str]] = &[
    &["azimuth azimuthal az longitude lon", "polar colatitude zenith inclination"],
    &["alpha α", "beta β"],
    &["rot", "tilt"],
];

/// Physicists call the azimuth phi, and mathematicians theta, so only the values can tell.
const THETA_AND_PHI: &[&[&str]] = &[&["theta θ", "phi φ ϕ"]];

const LATITUDES: &str = "latitude lat elevation declination dec";

/// What a name may have around the angle's own, as in `rlnAngleRot` and `euler_1`.
const AFFIXES: &str = "rln euler bunge angles angle";

/// The last words of the names of columns that only number or classify the rows.
const LABELS: &str = "id index idx no nr number row phase grain class frame step";

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Degrees,
    Radians,
}

fn is_in(word: &str, list: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

/// The words of a column's name in lower case, and the unit that ends it.
fn parse(name: &str) -> (Vec<String>, Option<Unit>) {
    let name = name.to_lowercase().replace('°', " deg").replace('₁', "1").replace('₂', "2");
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<_> = words.map(str::to_owned).collect();
    let unit = match words.last().map(String::as_str) {
        Some("deg" | "degree" | "degrees") => Some(Unit::Degrees),
        Some("rad" | "radian" | "radians") => Some(Unit::Radians),
        _ => None,
    };
    words.truncate(words.len() - usize::from(unit.is_some()));
    (words, unit)
}

/// A column's name without its unit, its punctuation and its [`AFFIXES`].
fn bare(name: &str) -> String {
    let joined = parse(name).0.concat();
    // A number alone is a name that a program made up.
    if joined.bytes().all(|byte| byte.is_ascii_digit()) {
        return String::new();
    }
    AFFIXES.split(' ').fold(joined, |name, affix| name.replace(affix, ""))
}

/// The columns that have the names of one of the `families`, in that family's order.
fn find(table: &Table<'_>, families: &[&[&str]]) -> Result<Option<Vec<usize>>> {
    let names: Vec<_> = (0..table.width()).map(|index| table.header(index).map(bare)).collect();
    let named = |spellings: &&str| -> Vec<usize> {
        let has = |&index: &usize| names[index].as_ref().is_some_and(|name| is_in(name, spellings));
        (0..names.len()).filter(has).collect()
    };
    let candidates = families.iter().map(|family| family.iter().map(named).collect::<Vec<_>>());
    let complete = candidates.filter(|family| family.iter().all(|columns| !columns.is_empty()));
    let found: Vec<usize> = complete.flatten().flatten().collect();
    if found.len() > families[0].len() {
        let columns = table.describe(&found);
        bail!("the columns {columns} are all named as angles; --columns chooses among them");
    }
    Ok(Some(found).filter(|found| !found.is_empty()))
}

/// Whether a column's values could all be polar angles, in either unit.
fn may_be_polar(table: &Table<'_>, index: usize, other: usize) -> bool {
    let is_small = table.column(index).chain(table.column(other)).all(is_small);
    let range = -ROUNDING..=ROUNDING + if is_small { TAU / 2.0 } else { 180.0 };
    table.column(index).all(|angle| range.contains(&angle))
}

/// Whether an angle is small enough to be in radians.
fn is_small(angle: f64) -> bool {
    angle.abs() < TAU + ROUNDING
}

/// Whether a column only numbers or classifies the rows.
fn is_label(table: &Table<'_>, index: usize) -> bool {
    let Some(name) = table.header(index) else { return false };
    let is_named = name == "#"
        || name.starts_with("Unnamed: 0")
        || name.ends_with("ID")
        || name.ends_with("Id")
        || parse(name).0.last().is_some_and(|word| is_in(word, LABELS));
    is_named && table.column(index).all(|value| value.fract() == 0.0)
}

/// Selects the columns that the header names as the angles of this `form`, in their proper order,
/// and then any weight. A table without a header is left as it is.
pub(super) fn choose(table: &mut Table<'_>, form: Form, warnings: &mut Vec<String>) -> Result<()> {
    if (0..table.width()).all(|index| table.header(index).is_none()) {
        return Ok(());
    }
    let mut named = find(table, if form == Form::Polar { POLAR } else { EULER })?;
    if named.is_none()
        && form == Form::Polar
        && let Some(&[a, b]) = find(table, THETA_AND_PHI)?.as_deref()
    {
        named = match [may_be_polar(table, a, b), may_be_polar(table, b, a)] {
            [true, false] => Some(vec![b, a]),
            [false, true] => Some(vec![a, b]),
            _ => None,
        };
    }
    let is_angle = |index: usize| named.as_ref().is_some_and(|named| named.contains(&index));
    // Beside angles, `w` is no part of a quaternion.
    let is_weight = |&index: &usize| {
        table.is_named_weight(index) || table.name(index).is_some_and(|name| name == "w")
    };
    let others = (0..table.width()).filter(|&index| !is_angle(index) && !is_label(table, index));
    let (weights, others): (Vec<_>, Vec<_>) = others.partition(is_weight);

    let Some(angles) = named else {
        let is_latitude =
            |&index: &usize| table.header(index).is_some_and(|name| is_in(&bare(name), LATITUDES));
        if let Some(index) =
            others.iter().copied().find(is_latitude).filter(|_| form == Form::Polar)
        {
            let column = table.describe(&[index]);
            bail!("column {column} is an angle from the equator, and must be the angle from z");
        } else if others.len() < form.len() {
            let (found, needed) = (others.len(), form.len());
            bail!(
                "{needed} columns of angles are needed, and only {found} are not labels or weights"
            );
        }
        warnings.push(format!(
            "the header does not tell the order of the angles, so they are taken from the columns \
             {}; --columns sets them",
            table.describe(&others[..others.len().min(form.len())])
        ));
        table.select(others.into_iter().chain(weights));
        return Ok(());
    };
    let is_last = |index: usize| index + 1 == table.width();
    let weight = match (&weights[..], &others[..]) {
        (&[weight], _) => Some(weight),
        // That is a STAR file's third angle, which a direction does not need.
        ([], &[other]) if table.header(other).is_some_and(|name| bare(name) == "psi") => None,
        ([], &[other])
            if table.is_scaled(other)
                || (is_last(other) && table.column(other).all(|value| value >= 0.0)) =>
        {
            Some(other)
        }
        ([], []) => None,
        _ => {
            let columns = table.describe(&[weights, others].concat());
            warnings
                .push(format!("these columns are left out: {columns}; --columns can add a weight"));
            None
        }
    };
    table.select(angles.into_iter().chain(weight));
    Ok(())
}

/// The angles in the first `N` columns, in degrees. A unit in the header needs no flag.
pub(super) fn degrees<'a, const N: usize>(
    table: &'a Table<'_>,
    array: &Array,
    args: &Quality,
    warnings: &mut Vec<String>,
) -> Result<impl Iterator<Item = [f64; N]> + use<'a, N>> {
    let by_format = matches!(array.format, Format::Star | Format::Vpsc).then_some(Unit::Degrees);
    let stated: [_; N] =
        std::array::from_fn(|index| table.header(index).and_then(|name| parse(name).1));
    if let Some(index) = stated.iter().position(|&unit| args.radians && unit == Some(Unit::Degrees))
    {
        bail!(
            "the header has column {} in degrees, which contradicts --radians",
            table.describe(&[index])
        );
    }
    // A header may give the unit only once, after the last of the angles.
    let common = stated.into_iter().flatten().next().or(by_format);
    let assumed = common.unwrap_or(if args.radians { Unit::Radians } else { Unit::Degrees });
    let are_small = (0..N).flat_map(|index| table.column(index)).all(is_small);
    if common.is_none() && args.radians && !are_small {
        warnings.push("the angles are read as radians, but some are larger than 2π".into());
    } else if common.is_none() && !args.radians && are_small && array.count() > 1 {
        let warning = "the angles are read as degrees, but all are small enough for radians; \
                       for those use --radians";
        warnings.push(warning.into());
    }
    let convert = move |angle: f64, index: usize| match stated[index].unwrap_or(assumed) {
        Unit::Degrees => angle,
        Unit::Radians => (angle % TAU).to_degrees(),
    };
    Ok(table.leading().map(move |row: [f64; N]| std::array::from_fn(|i| convert(row[i], i))))
}

/// The unit vectors with these azimuths and polar angles, in degrees.
pub(super) fn directions(
    angles: impl Iterator<Item = [f64; 2]>,
    array: &Array,
    args: &Quality,
) -> Result<Vec<f64>> {
    let mut rows = Vec::new();
    for (index, angles @ [_, polar]) in angles.enumerate() {
        // That would be a latitude, or the angles in the other order.
        if args.spherical && array.format != Format::Star && !orientation::is_polar_angle(polar) {
            bail!(
                "{}: the angle from z is {polar}°, and must be from 0 to 180; --spherical reads \
                 the azimuth first, and --columns can change the order",
                array.place(index)
            );
        }
        rows.extend(orientation::direction(angles));
    }
    Ok(rows)
}
