//! What the name of a column says that it holds.

use crate::text::{self, is_one_of};

/// Words for a position. With x, y and z before or after them they name the axes, as in `pos_x`.
const POSITIONS: &str = "pos position positions point points pt coord coords coordinate \
    coordinates centroid center centre loc location vertex cartn axis dim";
/// These do so too, as in `cx` and LAMMPS's unwrapped `xu`, but mean nothing beside a number.
const SHORT_POSITIONS: &str = "c p u com";
const LENGTHS: &str = "m mm cm km um µm μm nm pm px pixels å angstrom angstroms";

/// "Radius" in the languages that share our alphabet, and in Chinese and Japanese.
const RADII: &str = "radius radii rayon radio raggio raio straal radie 半径";
/// Beside "radius", these make it another quantity, as in `radius_error`.
const NOT_RADII: &str = "err error std sd sigma var log squared sq ratio gyration curvature";

/// A name without its unit: `x` for `x (mm)`, `x[m]` and `x/km`.
pub(crate) fn stem(name: &[u8]) -> &[u8] {
    let end = name.iter().position(|byte| b"([/".contains(byte)).unwrap_or(name.len());
    name[..end].trim_ascii()
}

/// The words of a name in lower case, without a unit: `point` and `id` for `PointID`, and `pos`
/// and `0` for `pos[0] (mm)`.
fn words(name: &str) -> Vec<String> {
    let is_unit = |&(at, _): &(usize, &str)| !name[at + 1..].starts_with(char::is_numeric);
    let end = name.match_indices(['(', '[', '/']).find(is_unit).map_or(name.len(), |(at, _)| at);
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in name[..end].chars() {
        let continues = last.is_alphanumeric()
            && last.is_numeric() == c.is_numeric()
            && !(last.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if continues => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    if words.len() > 1 && words.last().is_some_and(|word| is_in(word, LENGTHS)) {
        words.pop();
    }
    words
}

fn is_in(word: &str, list: &str) -> bool {
    is_one_of(word.as_bytes(), list)
}

/// A name's words, joined, without the digits that end it; and the number that those make.
fn numbered(name: &str) -> (String, Option<usize>) {
    let mut joined = words(name).concat();
    let number = joined.split_off(joined.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (joined, number.parse().ok())
}

/// The columns whose names make them coordinates: `pos_x`, `pos_y` and `pos_z`, or any number of
/// `axis-0`, `axis-1`, … or `Points:0`, `Points:1`, ….
pub(crate) fn axes(names: &[String]) -> Option<Vec<usize>> {
    let parts: Vec<_> = names.iter().map(|name| numbered(name)).collect();
    let find = |joined: String| parts.iter().position(|part| part.0 == joined && part.1.is_none());
    let families = [""].into_iter().chain(POSITIONS.split(' ')).chain(SHORT_POSITIONS.split(' '));
    let mut patterns = families.flat_map(|family| [(family, ""), ("", family)]);
    let lettered = patterns.find_map(|(before, after)| {
        ['x', 'y', 'z'].iter().map(|axis| find(format!("{before}{axis}{after}"))).collect()
    });
    lettered.or_else(|| {
        let family = &parts.iter().find(|part| part.1.is_some() && is_in(&part.0, POSITIONS))?.0;
        let members = parts.iter().enumerate().filter(|(_, part)| part.0 == *family);
        let mut members: Vec<_> = members.filter_map(|(i, part)| Some((part.1?, i))).collect();
        members.sort_unstable();
        let is_run = members.windows(2).all(|pair| pair[1].0 - pair[0].0 == 1);
        (members.len() > 1 && members[0].0 <= 1 && is_run)
            .then(|| members.iter().map(|&(_, index)| index).collect())
    })
}

/// Whether a column only numbers or identifies the rows. A refractive index does not, so the
/// less certain names count only if the column `is_whole` numbers.
pub(crate) fn is_index(name: &str, is_whole: impl FnOnce() -> bool) -> bool {
    const THINGS: &str = "row point pt node vertex atom particle object cell sample serial label";
    let words = words(name);
    let joined = words.concat();
    let is_numbered_thing = ["", "id", "index", "number", "num"]
        .iter()
        .any(|ending| joined.strip_suffix(ending).is_some_and(|thing| is_in(thing, THINGS)));
    let is_likely = match &words[..] {
        [word] if is_in(word, "id index idx") => return true,
        // A voxel's `x_index` is its coordinate.
        _ if words.iter().any(|word| is_in(word, "x y z")) => false,
        [first, ..] if is_in(first, "id idx") => true,
        [.., last] if is_in(last, "id ids index idx no nr") => true,
        _ => {
            is_numbered_thing
                || is_in(name, "# № number fid oid uid pid")
                || joined.starts_with("unnamed0")
        }
    };
    is_likely && is_whole()
}

/// Whether two or more of these names are usual for angles.
pub(crate) fn has_angles<'a>(names: impl Iterator<Item = &'a [u8]>) -> bool {
    const ANGLES: &str = "alpha beta gamma theta phi psi α β γ θ φ ϕ ψ rot tilt euler yaw pitch \
        roll azimuth polar";
    let is_angle = |name: &&[u8]| words(&text::name(name)).iter().any(|word| is_in(word, ANGLES));
    names.filter(is_angle).nth(1).is_some()
}

pub(crate) fn is_element(name: &str) -> bool {
    is_in(&words(name).concat(), "element elem symbol elementsymbol typesymbol atomicnumber")
}

/// How surely a name is that of the radius, where larger is surer and 0 is not at all.
pub(crate) fn radius_rank(name: &str) -> u8 {
    let words = words(name);
    let joined = words.concat();
    let has_radius = words.iter().any(|word| is_in(word, RADII) || word.ends_with("radius"));
    if is_in(&joined, RADII) {
        3
    } else if words.iter().any(|word| is_in(word, NOT_RADII)) {
        0
    } else if is_in(&joined, "vdw rvdw vdwr vdwrad") || (has_radius && joined.contains("vdw")) {
        2
    } else {
        u8::from(has_radius)
    }
}

/// Whether a name is `r` or `rad`, which may also be a colour or a distance.
pub(crate) fn is_short_radius(name: &str) -> bool {
    is_in(&words(name).concat(), "r rad")
}

/// Whether a name leaves it open that the column is the radius: none, a vague one such as `size`,
/// or one that a program made up, such as `V4`.
pub(crate) fn is_vague(name: &str) -> bool {
    match numbered(name) {
        // These are LAMMPS's computes and variables, such as `c_1`.
        _ if name.starts_with("c_") || name.starts_with("v_") => false,
        (word, None) => word.is_empty() || is_in(&word, "r ri rad a s w size scale pscale"),
        (word, Some(0 | 1)) if word == "r" => true,
        (word, Some(_)) => word.is_empty() || is_in(&word, "v c col column field var unnamed"),
    }
}

/// Whether `name` is to the radius what `before` is to z, as in `cx,cy,cz,cr`.
pub(crate) fn follows_z(before: &str, name: &str) -> bool {
    let (before, name) = (words(before).concat(), words(name).concat());
    before.strip_suffix('z').is_some_and(|family| name.strip_suffix(['r', 'w']) == Some(family))
}

/// Whether `name` only continues a series after `before`, as in `a,b,c,d`, `x1,x2,x3` or
/// `length,width`, and so says nothing of its own.
pub(crate) fn continues(before: &str, name: &str) -> bool {
    let ((before, _), (word, number)) = (numbered(before), numbered(name));
    let is_letter = |word: &str| word.len() == 1 && !is_in(word, "x y z m q t");
    (number.is_some() && before == word)
        || (is_letter(&before) && is_letter(&word))
        || (before == "length" && word == "width")
}
