use crate::Method;

/// Why points, an integral or a measure of evenness could not be computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A cube of no dimensions was asked for.
    #[error("the dimension is 0, and must be at least 1")]
    ZeroDimension,

    /// A source was asked for more coordinates than it has.
    #[error("dimension {dimension} is past this point source's limit of {limit}")]
    DimensionLimit {
        /// The dimension asked for.
        dimension: usize,
        /// The largest that the source has.
        limit: usize,
    },

    /// Plain Halton points were asked for in more dimensions than they have.
    #[error("dimension {dimension} is past plain Halton's limit of {limit}: use scrambled Halton")]
    PlainHaltonLimit {
        /// The dimension asked for.
        dimension: usize,
        /// The largest that plain Halton has.
        limit: usize,
    },

    /// A space is too large for a method, in a family that has smaller members.
    #[error("n = {n} is too large for the method `{method}`: the largest n is {largest}")]
    SizeLimit {
        /// The method asked for.
        method: Method,
        /// The size asked for.
        n: usize,
        /// The largest size that the method takes, other parameters being equal.
        largest: usize,
    },

    /// An index lies past the end of a source or sequence.
    #[error("index {index} is past the end of a sequence of {count} points")]
    IndexLimit {
        /// The last index asked for.
        index: u64,
        /// The number of points.
        count: u64,
    },

    /// A sequence without random access was asked to skip too far.
    #[error("this sequence has no random access, and skips at most {limit} points, not {distance}")]
    SkipLimit {
        /// The number of terms that would have to be computed and dropped.
        distance: u64,
        /// The most that is allowed.
        limit: u64,
    },

    /// A number of points is outside what the operation takes.
    #[error("the number of points is {count}, and must be {}", allowed_counts(*.least, *.most))]
    CountLimit {
        /// The count given.
        count: u64,
        /// The smallest allowed.
        least: u64,
        /// The largest allowed.
        most: u64,
    },

    /// Something is too large to hold in memory.
    #[error("{len} numbers would have to be held in memory, and the limit is {limit}")]
    MemoryLimit {
        /// How many `f64` values would be needed.
        len: u128,
        /// The most that is allowed.
        limit: usize,
    },

    /// A point, source or value has the wrong number of coordinates.
    #[error("found {found} coordinates where {expected} were expected")]
    DimensionMismatch {
        /// The number found.
        found: usize,
        /// The number expected.
        expected: usize,
    },

    /// A buffer does not hold a whole number of points.
    #[error("a buffer of length {len} does not hold whole points of length {element_len}")]
    BufferLength {
        /// The buffer's length.
        len: usize,
        /// The length of one point.
        element_len: usize,
    },

    /// A coordinate of a cube point is outside [0, 1], or is NaN.
    #[error("coordinate {axis} of a cube point is {value}, and must be from 0 to 1")]
    OutsideCube {
        /// The coordinate's position, from 0.
        axis: usize,
        /// Its value.
        value: f64,
    },

    /// A point is not on its manifold.
    #[error("point {index} is off the manifold by {defect:.3e}, and the limit is {limit:e}")]
    OffManifold {
        /// The point's position, from 0.
        index: usize,
        /// How far off it is. Infinite if a coordinate is not finite.
        defect: f64,
        /// The most that is allowed.
        limit: f64,
    },

    /// The space has no group to run a group construction in.
    #[error("the method `{method}` needs a group or a homogeneous space")]
    UnsupportedMethod {
        /// The method asked for.
        method: Method,
    },

    /// A string names no method.
    #[error("{name:?} is not a method: use one of {}", Method::names())]
    UnknownMethod {
        /// The string.
        name: String,
    },

    /// A tolerance is zero, negative, infinite or NaN.
    #[error("the tolerance is {tolerance}, and must be positive and finite")]
    Tolerance {
        /// The tolerance given.
        tolerance: f64,
    },

    /// An integrand returned NaN or infinity, at this point. An integrator gives this in place of
    /// [`NotFinite`](Self::NotFinite) after
    /// [`with_point_in_errors`](crate::Integrator::with_point_in_errors).
    #[error("the integrand is {value} at the point {point:?}")]
    NotFiniteAt {
        /// What it returned.
        value: f64,
        /// The point's row.
        point: Vec<f64>,
    },

    /// An integrand returned NaN or infinity.
    #[error("the integrand is {value} at point {index} of the sequence with seed {seed}")]
    NotFinite {
        /// What it returned.
        value: f64,
        /// The point's index in its sequence.
        index: u64,
        /// The seed of that sequence, which the integrator derives from its own.
        seed: u64,
    },

    /// The values of an integrand are finite, and their sum is not.
    #[error("the sum of the integrand's values is past {:e}: scale them down", f64::MAX)]
    Overflow,

    /// A source or generator defined outside this crate failed.
    #[error("{message}")]
    Generator {
        /// Its account of the cause.
        message: String,
    },

    /// A rule of some degree would be too large.
    #[error(
        "a rule of degree {degree} needs {} points, and the limit is {limit}: \
         the highest degree that fits is {highest}",
        count_in_words(*.count)
    )]
    DegreeLimit {
        /// The degree asked for.
        degree: u32,
        /// The points that it would take. Infinite if they are past counting, or no
        /// construction reaches so far.
        count: f64,
        /// The most points that a rule may have.
        limit: u64,
        /// The highest degree that the space has within the limit.
        highest: u32,
    },

    /// A rule was asked for by degree, in a space that knows no polynomials.
    #[error("this space has no rules of a given degree: ask for one by its number of points")]
    NoRules,

    /// A weight of a rule is zero, negative, infinite or NaN.
    #[error("weight {index} of the rule is {weight}, and must be positive and finite")]
    Weight {
        /// Its position, from 0.
        index: u64,
        /// Its value.
        weight: f64,
    },

    /// The weights of a rule do not sum to 1.
    #[error("the weights of the rule sum to {sum}, and must sum to 1")]
    WeightSum {
        /// Their sum.
        sum: f64,
    },

    /// The number of replicates that was given to `with_copies` is out of range.
    #[error("the number of copies is {copies}, and must be from 2 to {most}")]
    Copies {
        /// The number given.
        copies: u64,
        /// The most that is allowed.
        most: u64,
    },

    /// The integrator was given points that the seed does not change, and whose replicates would
    /// agree however wrong they were.
    #[error("these points are the same for every seed, so replicates of them give no error bar")]
    NotRandomised,

    /// The current [`Limit`](worklimit::Limit) ended work that has no partial result.
    #[error("the work was cancelled, or its time ran out, before there was a result")]
    OutOfTime,

    /// A function differs clearly at two points that are equivalent under the space's symmetry.
    #[error(
        "the function does not have the symmetry: it is {} at {point:?}, and {} at the image \
         {image:?}; check the group's axes and side, or turn the check off",
        .values[0], .values[1]
    )]
    FalseSymmetry {
        /// The row of a point.
        point: Vec<f64>,
        /// The row of its image.
        image: Vec<f64>,
        /// The function's value at each, or the component that differs most.
        values: [f64; 2],
    },

    /// An integration cannot continue from a [`Checkpoint`](crate::Checkpoint).
    #[error("the earlier run cannot be resumed: {0}")]
    Checkpoint(CheckpointError),
}

fn allowed_counts(least: u64, most: u64) -> String {
    match most {
        u64::MAX => format!("at least {least}"),
        _ => format!("from {least} to {most}"),
    }
}

/// Why an integration cannot continue from a [`Checkpoint`](crate::Checkpoint).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The earlier run was over another space. A quotient by another symmetry is another space.
    #[error("it was over another space, or with another symmetry")]
    OtherSpace,

    /// The integrand's values have another number of components.
    #[error("its values had {expected} components, and these have {found}")]
    OtherValue {
        /// The number now.
        found: usize,
        /// The number in the earlier run.
        expected: usize,
    },

    /// Other points were chosen.
    #[error("it used other points, namely {}", .earlier.as_deref().unwrap_or("the automatic choice"))]
    OtherPoints {
        /// The name of the earlier choice, or `None` for the automatic one.
        earlier: Option<String>,
    },

    /// The bytes are from a release with a later format.
    #[error("it was stored in format {version}, and this release reads up to {latest}")]
    Version {
        /// The format of the bytes.
        version: u64,
        /// The latest that this release knows.
        latest: u64,
    },

    /// The bytes are no checkpoint, or have been changed.
    #[error("its stored form is damaged")]
    Damaged,
}

fn count_in_words(count: f64) -> String {
    match count {
        ..1e15 => format!("{count}"),
        ..f64::INFINITY => format!("{count:.1e}"),
        _ => "too many".to_owned(),
    }
}
