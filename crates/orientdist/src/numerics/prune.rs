//! Carathéodory's reduction of a rule with positive weights to no more points than it has moments.
//!
//! Each point is a column of what it adds to the moments. Gauss–Jordan elimination writes every column
//! as a combination of a basis among them. The weight of another column can then move to the basis and
//! leave the moments as they are. If that would make a weight in the basis negative, the move ends
//! where it is 0, and the two columns change places, as in the simplex method.

use lowdisc::Error;

use super::largest;

/// The moments are scaled to 1, so an entry under this is rounding.
const ROUNDING: f64 = 1e-16;

/// A factor for each point's weight that keeps the sum of the `columns`, whose entries are not
/// negative. All but `least` of the factors are 0, or all but as many as the moments need.
pub(crate) fn prune(mut columns: Vec<Vec<f64>>, least: usize) -> Result<Vec<f64>, Error> {
    let (count, moments) = (columns.len(), columns[0].len());
    let mut others: Vec<_> = (0..count).collect();
    // The lightest points, by the first moment, go first.
    others.sort_by(|&i, &j| columns[j][0].total_cmp(&columns[i][0]));
    for row in 0..moments {
        let sum = columns.iter().map(|column| column[row]).sum::<f64>().max(f64::MIN_POSITIVE);
        columns.iter_mut().for_each(|column| column[row] /= sum);
    }

    // Complete pivoting, which also finds the rank. Row i belongs to the column `basis[i]`.
    let mut basis = Vec::new();
    loop {
        let rank = basis.len();
        let size = |place: usize| largest(columns[others[place]][rank..].iter().map(|x| x.abs()));
        let best = (0..others.len()).map(|place| (size(place), place));
        let best = best.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > ROUNDING);
        let Some((size, place)) = best else { break };
        let entering = others.remove(place);
        let row = (rank..moments).find(|&row| columns[entering][row].abs() == size);
        columns.iter_mut().for_each(|column| column.swap(rank, row.unwrap_or(rank)));
        pivot(&mut columns, (rank, entering), &others)?;
        basis.push(entering);
    }
    columns.iter_mut().for_each(|column| column.truncate(basis.len()));

    let mut factors = vec![1.0; count];
    while basis.len() + others.len() > least
        && let Some(own) = others.pop()
    {
        let falling = (0..basis.len()).filter(|&row| columns[own][row] < 0.0);
        let limits = falling.map(|row| (factors[basis[row]] / -columns[own][row], row));
        let limit = limits.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|limit| limit.0 < 1.0);
        let moved = limit.map_or(1.0, |limit| limit.0);
        for (&point, share) in basis.iter().zip(&columns[own]) {
            factors[point] = (factors[point] + moved * share).max(0.0);
        }
        factors[own] -= moved;
        if let Some((_, row)) = limit {
            factors[std::mem::replace(&mut basis[row], own)] = 0.0;
            pivot(&mut columns, (row, own), &others)?;
        }
    }
    Ok(factors)
}

/// Applies to the `others` the row operations that make the column `entering` a unit vector.
fn pivot(
    columns: &mut [Vec<f64>],
    (row, entering): (usize, usize),
    others: &[usize],
) -> Result<(), Error> {
    let own = columns[entering].clone();
    for &other in others {
        let share = columns[other][row] / own[row];
        columns[other].iter_mut().zip(&own).for_each(|(x, own)| *x -= share * own);
        columns[other][row] = share;
    }
    worklimit::check().map_err(|_| Error::OutOfTime)
}
