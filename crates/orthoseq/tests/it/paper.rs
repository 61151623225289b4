use orthoseq::groupseq::{CosetSection, SubgroupAlgorithm};
use orthoseq::lowdisc::{Halton, Sobol};
use orthoseq::nalgebra::{DMatrix, DVector};
use orthoseq::{Method, Orthogonal, Space};

use crate::defect;

fn plain() -> SubgroupAlgorithm {
    SubgroupAlgorithm::new(|level| Ok(Halton::new(level.dimension)?.without_origin()))
}

/// The values come from an independent implementation in NumPy.
#[test]
fn the_reference_matrices_come_out() {
    #[rustfmt::skip]
    let references: [(usize, u64, f64, &[f64]); 3] = [
        (3, 0, 1e-12, &[
            -0.729075757659, 0.667272841490, -0.152300671708,
            -0.152300671708, 0.058774811642, 0.986585032784,
            0.667272841490, 0.742490724875, 0.058774811642,
        ]),
        (3, 999, 2e-12, &[
            0.661045556461, -0.104815854444, 0.742988835003,
            0.632611129408, 0.610347859866, -0.476737505243,
            -0.403511996391, 0.785168215489, 0.469775416720,
        ]),
        (4, 999, 1e-10, &[
            -0.453911900021, 0.525278779489, -0.690538303166, -0.202985326312,
            -0.616271974587, 0.339920308183, 0.522035516537, 0.481811121600,
            0.643078170906, 0.709134841853, 0.032259290995, 0.287293543817,
            0.024966106260, -0.325060246683, -0.499594945410, 0.802569261862,
        ]),
    ];
    for (n, index, bound, entries) in references {
        let found = Orthogonal::new(n).unwrap().paper(&plain()).unwrap().get(index).unwrap();
        let error = (found - DMatrix::from_row_slice(n, n, entries)).amax();
        assert!(error < bound, "O({n}) at {index}: {error}");
    }
}

#[test]
fn a_million_steps_in_o16_stay_on_the_group() {
    let mut walk = Orthogonal::new(16).unwrap().sample(Method::Veech, 1_000_000, 0).unwrap();
    // The last sixteen span the steps between two returns to the group.
    let worst = (999_984..1_000_000).map(|i| defect(&walk.get(i).unwrap())).fold(0.0, f64::max);
    assert!(worst < 1e-13, "{worst}");
}

#[test]
fn sources_that_start_at_the_origin_work() {
    let halton = SubgroupAlgorithm::new(|level| Halton::new(level.dimension));
    let sobol = SubgroupAlgorithm::new(|level| Sobol::unscrambled(level.dimension));
    for algorithm in [halton.clone(), halton.without_veech(), sobol.clone(), sobol.without_veech()]
    {
        for n in 1..7 {
            let points = Orthogonal::new(n).unwrap().paper(&algorithm).unwrap();
            assert_eq!(points.take(200).filter(|x| defect(x) < 1e-13).count(), 200);
        }
    }
}

#[test]
fn the_section_is_the_reflection_even_beside_its_singular_point() {
    let group = Orthogonal::new(3).unwrap();
    for angle in [3.0, 1.0, 1e-4, 1e-9, 1e-200] {
        let (sin, cos) = f64::sin_cos(angle);
        let x = DVector::from_vec(vec![cos, 0.6 * sin, 0.8 * sin]);
        // The mirror's normal, from half the angle.
        let (sin, cos) = f64::sin_cos(angle / 2.0);
        let v = DVector::from_vec(vec![sin, -0.6 * cos, -0.8 * cos]);
        let reflection = DMatrix::identity(3, 3) - 2.0 * &v * v.transpose();
        assert!((group.section(&x) - reflection).amax() < 1e-15, "{angle}");
    }
    assert_eq!(group.section(&DVector::from_vec(vec![1.0, 0.0, 0.0])), DMatrix::identity(3, 3));
}
