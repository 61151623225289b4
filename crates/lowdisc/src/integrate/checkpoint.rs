//! A run's history, stored so that a later call can continue the run.

use super::estimate::PointKind;
use super::history::{History, Moments, Series, Set, Spread};
use super::options::Points;
use crate::seed::{mix, unit_interval};
use crate::space::{DynSpace, Factor, Spacing};
use crate::{CheckpointError, Error, Method};

/// The state of an integration, from which [`Integrator::resume`](crate::Integrator::resume)
/// continues it. It holds four numbers for each component of the value and each set of points. A
/// run has a few dozen sets.
///
/// ```
/// use lowdisc::{Checkpoint, Cube, Integrator, Tolerance};
///
/// let (cube, mut checkpoint) = (Cube::new(3)?, Checkpoint::new());
/// let rough = Integrator::new().resume(&mut checkpoint, &cube, |x| x.norm())?;
/// let stored = checkpoint.to_bytes();
///
/// let mut checkpoint = Checkpoint::from_bytes(&stored)?;
/// let tight = Integrator::new().with_tolerance(Tolerance::Relative(1e-5));
/// let finer = tight.resume(&mut checkpoint, &cube, |x| x.norm())?;
/// assert!(finer.error < 1e-5 && rough.contains(finer.value));
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Checkpoint {
    /// A hash of the space's map.
    space: u64,
    /// The points that the caller chose, or `None` for the automatic choice.
    chosen: Option<PointKind>,
    history: History,
}

/// The first word of the bytes, and the version of what follows.
const MAGIC: u64 = u64::from_le_bytes(*b"haarseq\0");
const VERSION: u64 = 1;

/// The kinds of points, by their number in the bytes. New ones go at the end.
const KINDS: [PointKind; 10] = [
    PointKind::Rule,
    PointKind::Orbits,
    PointKind::Design,
    PointKind::Method(Method::Sobol),
    PointKind::Method(Method::Halton),
    PointKind::Method(Method::Lattice),
    PointKind::Method(Method::Random),
    PointKind::Method(Method::Veech),
    PointKind::Method(Method::Convolution),
    PointKind::Method(Method::ThueMorse),
];

/// Added to the number of a series' kind if its sets are fixed rules.
const FIXED: u64 = 1 << 32;

impl Checkpoint {
    /// The checkpoint of a run that has not started.
    pub fn new() -> Self {
        Self::default()
    }

    /// The points and the history to continue with. If the caller chooses no points now, the method
    /// of the earlier run is kept.
    pub(super) fn open<'a>(
        &self,
        space: &DynSpace,
        points: Points<'a>,
    ) -> Result<(Points<'a>, History), Error> {
        let points = match (points, self.chosen) {
            (Points::Automatic, Some(PointKind::Method(method))) => Points::Method(method),
            _ => points,
        };
        let cause = match self.history.points {
            0 => return Ok((points, History::default())),
            _ if fingerprint(space) != self.space => CheckpointError::OtherSpace,
            _ if points.kind() != self.chosen => {
                CheckpointError::OtherPoints { earlier: self.chosen.map(|kind| kind.to_string()) }
            }
            _ => return Ok((points, self.history.clone())),
        };
        Err(Error::Checkpoint(cause))
    }

    pub(super) fn of(space: &DynSpace, points: Points<'_>, mut history: History) -> Self {
        history.series.retain(|series| !series.sets.is_empty());
        Self { space: fingerprint(space), chosen: points.kind(), history }
    }

    /// Its stored form, which every later release reads.
    ///
    /// It is a list of little-endian 64-bit words: `haarseq\0`, the format's version, the fields, and
    /// a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        let History { series, points, streams, ranges } = &self.history;
        let kind = |kind| KINDS.iter().take_while(|&&other| Some(other) != kind).count() as u64;
        let chosen = self.chosen.map_or(0, |chosen| kind(Some(chosen)) + 1);
        let mut words = vec![MAGIC, VERSION, self.space, chosen, *points, *streams];
        words.push(ranges.len() as u64);
        words.extend(ranges.as_flattened().iter().map(|x| x.to_bits()));
        words.push(series.len() as u64);
        for Series { kind: own, unit, is_fixed, sets, spreads, last_request } in series {
            let own = kind(Some(*own)) + if *is_fixed { FIXED } else { 0 };
            words.extend([own, unit.unwrap_or(0), *last_request, spreads.len() as u64]);
            for Spread { size, deviations } in spreads {
                words.extend([*size].into_iter().chain(deviations.iter().map(|x| x.to_bits())));
            }
            words.push(sets.len() as u64);
            for Set { seed, count, repeats, degree, factors, moments } in sets {
                words.extend([*seed, *count, *repeats, u64::from(*degree), factors.len() as u64]);
                words.extend(
                    factors.iter().flat_map(|f| [f.count, u64::from(f.spacing == Spacing::Steps)]),
                );
                words.extend(
                    moments
                        .iter()
                        .flat_map(|m| [m.mean, m.scatter, m.least, m.most].map(f64::to_bits)),
                );
            }
        }
        words.push(hash(words.iter().copied()));
        words.into_iter().flat_map(u64::to_le_bytes).collect()
    }

    /// Reads what [`to_bytes`](Self::to_bytes) of this or an earlier release has written.
    ///
    /// # Errors
    ///
    /// If the bytes are damaged or no checkpoint, or are from a release with a later format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (words, rest) = bytes.as_chunks();
        let words: Vec<_> = words.iter().map(|&word| u64::from_le_bytes(word)).collect();
        let found = match (&words[..], rest) {
            (&[MAGIC, version, ..], _) if version > VERSION => {
                return Err(Error::Checkpoint(CheckpointError::Version {
                    version,
                    latest: VERSION,
                }));
            }
            ([MAGIC, VERSION, fields @ .., sum], [])
                if *sum == hash(words[..words.len() - 1].iter().copied()) =>
            {
                Reader(fields).checkpoint()
            }
            _ => None,
        };
        found.ok_or(Error::Checkpoint(CheckpointError::Damaged))
    }
}

/// Identifies a space by its map, whose bits are the same in every release.
fn fingerprint(space: &DynSpace) -> u64 {
    // Enough points to tell apart two finite spaces, or one point of a large one.
    let (dimension, len) = (space.cube_dimension(), space.element_len());
    let images = (0..(256 / len.max(1)).clamp(1, 16) as u64).flat_map(|seed| {
        let cube: Vec<_> = (0..dimension as u64).map(|axis| unit_interval(seed, axis)).collect();
        let mut row = vec![0.0; len];
        space.map_row(&cube, &mut row);
        // Rounding to single precision ignores the last bits, in which a user's map may differ on
        // another machine.
        row.into_iter().map(|x| u64::from((x as f32 + 0.0).to_bits()))
    });
    hash([dimension as u64, len as u64].into_iter().chain(images))
}

fn hash(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(0, |hash, word| mix(hash ^ word))
}

/// The words that are still to be read. Each method returns `None` for a value that no run can have
/// written.
struct Reader<'a>(&'a [u64]);

impl Reader<'_> {
    /// No run makes so many evaluations, and sums of a few such counts cannot overflow.
    const MOST_POINTS: u64 = 1 << 56;

    fn word(&mut self) -> Option<u64> {
        self.0.split_off_first().copied()
    }

    fn count(&mut self, least: u64) -> Option<u64> {
        self.word().filter(|count| (least..=Self::MOST_POINTS).contains(count))
    }

    fn real(&mut self) -> Option<f64> {
        self.word().map(f64::from_bits).filter(|x| !x.is_nan())
    }

    /// A list of items that each take at least a word.
    fn list<T>(
        &mut self,
        len: Option<usize>,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let len = len.or_else(|| usize::try_from(self.word()?).ok())?;
        (0..len).map(|_| item(self)).collect()
    }

    fn checkpoint(mut self) -> Option<Checkpoint> {
        let (space, chosen) = (self.word()?, self.word()?.checked_sub(1));
        let chosen =
            chosen.map_or(Some(None), |index| KINDS.get(index as usize).copied().map(Some))?;
        let (points, streams) = (self.count(0)?, self.count(0)?);
        let ranges = self.list(None, |own| Some([own.real()?, own.real()?]))?;
        let series = self.list(None, |own| own.series(ranges.len()))?;
        let mut counts = series.iter().flat_map(|series| &series.sets).map(|set| set.count);
        let is_whole = counts.try_fold(points, u64::checked_sub).is_some()
            && (points == 0) == series.is_empty();
        let history = History { series, points, streams, ranges };
        (is_whole && self.0.is_empty()).then_some(Checkpoint { space, chosen, history })
    }

    fn series(&mut self, components: usize) -> Option<Series> {
        let number = self.word()?;
        let (kind, is_fixed) =
            (*KINDS.get(usize::try_from(number & !FIXED).ok()?)?, number >= FIXED);
        let (unit, last_request) = (Some(self.count(0)?).filter(|&unit| unit > 0), self.count(0)?);
        let spread = |own: &mut Self| {
            Some(Spread {
                size: own.count(1)?,
                deviations: own.list(Some(components), Self::real)?,
            })
        };
        let (spreads, sets) =
            (self.list(None, spread)?, self.list(None, |own| own.set(components))?);
        let is_valid = !sets.is_empty()
            && (unit.is_some() || last_request > 0 && sets.is_sorted_by_key(Set::size));
        is_valid.then_some(Series { kind, unit, is_fixed, sets, spreads, last_request })
    }

    fn set(&mut self, components: usize) -> Option<Set> {
        let (seed, count, repeats) = (self.word()?, self.count(1)?, self.count(1)?);
        let degree = u32::try_from(self.word()?).ok().filter(|_| repeats <= count)?;
        let factors = self.list(None, |own| {
            let count = own.count(1).filter(|&own| own <= count / repeats)?;
            Some(Factor::new(
                count,
                if own.word()? == 1 { Spacing::Steps } else { Spacing::Rotated },
            ))
        })?;
        let moments = self.list(Some(components), |own| {
            Some(Moments {
                mean: own.real()?,
                scatter: own.real()?,
                least: own.real()?,
                most: own.real()?,
            })
        })?;
        Some(Set { seed, count, repeats, degree, factors, moments })
    }
}
