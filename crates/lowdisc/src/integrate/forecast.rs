//! What one kind of points will cost, from the errors that it has shown so far.
//!
//! The model is σ(n) = σ₀·n⁻ᵖ for the standard deviation of one copy of n points. R copies then
//! give the error σ(n)·t/√R for R·n evaluations. At the random rate p = ½, copies are as good as
//! size, so many are taken, which makes the interval robust. At a fast rate they are dear, but
//! size is cheap: few are taken, and the interval is widened instead.

use super::given::COPIES;
use super::interval::half_width;
use super::round::MOST_COPIES;
use super::run::LEAST_POINTS;

/// The copies that try a new size.
const PILOT_COPIES: u64 = 4;

/// The most copies that are planned for. More only come about when no larger size fits.
const MANY_COPIES: u64 = 64;

/// A rate above this is no kink's or cusp's, and shows spectral convergence.
const SPECTRAL: f64 = 2.5;

/// The most that a set grows by on the way, and in the step that should be its last. The rounds on
/// the way then cost about an eighth of the last one.
const GROWTH: f64 = 4.0;
const LAST_GROWTH: f64 = 7.0;

/// A larger size must promise this part of the cost of more copies, whose forecast is the surer.
const RESTART: f64 = 0.75;

/// How points of one kind get more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Growth {
    /// Each copy doubles, and keeps what it has. There are at least so many copies.
    Doubling { copies: u64 },
    /// A larger set starts afresh.
    Afresh,
}

/// So many copies of so many points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) size: u64,
    pub(super) copies: u64,
}

/// The next round, and the points that it will take in all to reach an error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) next: Shape,
    pub(super) outlook: f64,
}

pub(super) struct Forecast {
    pub(super) growth: Growth,
    /// The caller's number of copies, if there is one.
    fixed_copies: Option<u64>,
    /// The rate on an integrand with a jump, which is ½ + 1/(2·dimension) for even points.
    slowest: f64,
    /// Each size so far, and its σ.
    history: Vec<(f64, f64)>,
    /// The factor by which the allowance for tails has lately raised the error.
    tails: f64,
}

impl Forecast {
    pub(super) fn new(growth: Growth, fixed_copies: Option<u64>, dimension: usize) -> Self {
        Self {
            growth,
            fixed_copies,
            slowest: 0.5 + 0.5 / dimension.max(2) as f64,
            history: Vec::new(),
            tails: 1.0,
        }
    }

    /// Notes the norm of Student's errors for a shape, and the same with their tails.
    pub(super) fn record(&mut self, shape: Shape, error: f64, with_tails: f64) {
        self.tails = (with_tails / error).max(1.0);
        self.history.retain(|&(size, _)| size < shape.size as f64);
        self.history
            .push((shape.size as f64, (error / half_width(shape.copies)).max(f64::MIN_POSITIVE)));
    }

    /// The rate from the size `back` places before the last, if there was one.
    fn slope(&self, back: usize) -> Option<f64> {
        let (&(size, sigma), &(earlier, before)) =
            (self.history.last()?, self.history.iter().nth_back(back)?);
        Some((libm::log(before) - libm::log(sigma)) / libm::log(size / earlier))
    }

    /// The rate p. A σ from a few copies is off by a third, so slow rates need a long baseline.
    fn rate(&self) -> f64 {
        match (self.growth, self.slope(1)) {
            (Growth::Doubling { .. }, _) => {
                self.slope(3).map_or(self.slowest, |p| p.midpoint(self.slowest).clamp(0.5, 1.5))
            }
            // Luck alone makes one steep step, but seldom two.
            (Growth::Afresh, Some(p)) if p > SPECTRAL && self.slope(2).is_none_or(|p| p > 1.8) => {
                p.min(8.0)
            }
            (Growth::Afresh, last) => {
                self.slope(2).or(last).unwrap_or(0.0).clamp(self.slowest, 8.0)
            }
        }
    }

    /// Whether the error falls faster than any power, which no other kind of points can match.
    pub(super) fn is_spectral(&self) -> bool {
        self.rate() > SPECTRAL
    }

    /// The fewest copies that may certify a tolerance.
    pub(super) fn least_copies(&self) -> u64 {
        self.fixed_copies.unwrap_or(match (self.growth, self.rate()) {
            (Growth::Doubling { copies }, _) => copies,
            (_, SPECTRAL..) => 5,
            (_, 1.2..) => 6,
            (_, 1.0..) => 8,
            _ => 10,
        })
    }

    /// Whether a round may have so many copies.
    pub(super) fn can_widen(&self, shape: Shape) -> bool {
        self.fixed_copies.is_none() && shape.copies <= MANY_COPIES
    }

    /// The copies that a set starts with.
    pub(super) fn first_copies(&self) -> u64 {
        if self.growth == Growth::Afresh {
            self.fixed_copies.unwrap_or(PILOT_COPIES)
        } else {
            self.least_copies()
        }
    }

    /// The factor by which Student's interval is widened.
    ///
    /// Stopping at the first small spread favours lucky ones, which costs 5 to 10%. Beyond that
    /// the margin is a fixed 15% in size, at the rate seen. That guards few copies against skewed
    /// errors, and a spread that is small by luck shows as a fast rate, and gets more of it.
    pub(super) fn widening(&self) -> f64 {
        match self.growth {
            Growth::Doubling { .. } => 1.1,
            Growth::Afresh => 1.05 * libm::pow(1.15, self.rate().min(4.0) - 0.5),
        }
    }

    /// The error that a shape is expected to give.
    fn error(&self, size: f64, copies: u64) -> f64 {
        let &(last, sigma) = self.history.last().expect("a forecast follows a round");
        sigma
            * libm::pow(last / size, self.rate())
            * half_width(copies)
            * self.widening()
            * self.tails
    }

    /// The factor on σ when the next size is chosen from a pilot round.
    ///
    /// Too small a size costs more than too large a one, since it must be made up for with copies.
    /// So σ is raised by the 12% that the median of a spread of four is low, and halfway to the
    /// trend if it lies under that.
    fn caution(&self, now: Shape) -> f64 {
        match self.history[..] {
            [.., (earlier, before), (size, sigma)] if now.copies <= PILOT_COPIES => {
                let trend = before * libm::pow(earlier / size, self.rate());
                1.12 * (trend / sigma).max(1.0).sqrt()
            }
            _ => 1.0,
        }
    }

    /// The copies to plan a larger size for. Two spare ones let a size that is too large stop early.
    fn planned_copies(&self, now: Shape) -> u64 {
        self.fixed_copies.unwrap_or(match self.growth {
            Growth::Doubling { .. } => now.copies.max(COPIES),
            Growth::Afresh => self.least_copies() + if self.rate() < SPECTRAL { 2 } else { 0 },
        })
    }

    /// The least error that `left` more points can give.
    pub(super) fn reach(&self, now: Shape, left: u64) -> f64 {
        let copies = self.planned_copies(now);
        let kept = if self.growth == Growth::Afresh { 0 } else { now.size * now.copies };
        let larger = self.error(((left + kept) / copies).max(1) as f64, copies);
        let wider = self.fixed_copies.unwrap_or(now.copies + left / now.size);
        larger.min(self.error(now.size as f64, wider.min(MANY_COPIES)))
    }

    /// The cheaper way to the error `target`, by more copies or a larger size, within `left` points.
    /// `None` for the target means that the present size cannot be believed.
    pub(super) fn plan(&self, now: Shape, target: Option<f64>, left: u64) -> Option<Plan> {
        let (size, copies) = (now.size as f64, self.planned_copies(now));
        let wanted = target.map_or(size * GROWTH, |target| {
            size * libm::pow(
                self.caution(now) * self.error(size, copies) / target,
                self.rate().recip(),
            )
        });
        let wanted = wanted.max(LEAST_POINTS.div_ceil(copies) as f64);
        let larger = match self.growth {
            Growth::Doubling { .. } => {
                let doublings = libm::log2(wanted / size).ceil().max(1.0);
                let outlook = size * (libm::exp2(doublings) * copies as f64 - now.copies as f64);
                // Copies come before length, up to their planned number.
                let next = if now.copies < copies {
                    Shape { copies, ..now }
                } else {
                    Shape { size: 2 * now.size, copies }
                };
                (next.size * next.copies - now.size * now.copies <= left)
                    .then_some(Plan { next, outlook })
            }
            Growth::Afresh => {
                // A size barely larger would tell nothing of the rate.
                let wanted = wanted.max(1.5 * size);
                let ratio = wanted.min((left / copies) as f64) / size;
                let growth =
                    if ratio > LAST_GROWTH { (ratio / 5.0).clamp(2.0, GROWTH) } else { ratio };
                let next =
                    Shape { size: (size * growth).round() as u64, copies: self.first_copies() };
                (ratio >= 1.5).then_some(Plan { next, outlook: wanted * copies as f64 })
            }
        };

        let most = self.fixed_copies.unwrap_or(now.copies + left / now.size);
        let least = self.least_copies().max(now.copies + 1).max(LEAST_POINTS.div_ceil(now.size));
        let is_enough =
            |&copies: &u64| target.is_some_and(|target| self.error(size, copies) <= target);
        let wider = |copies: u64| Plan {
            // At most half as many again before the next look, since σ may have been too high.
            next: Shape { copies: copies.min(least.max(now.copies * 3 / 2)), ..now },
            outlook: (copies - now.copies) as f64 * size,
        };
        match ((least..=most.min(MANY_COPIES)).find(is_enough).map(wider), larger) {
            (Some(wider), Some(larger)) if larger.outlook < RESTART * wider.outlook => Some(larger),
            (None, None) => {
                Some(most.min(MOST_COPIES)).filter(|&most| most > now.copies).map(wider)
            }
            (wider, larger) => wider.or(larger),
        }
    }
}
