use haarseq::orientdist::nalgebra::{DVector, Matrix3};
use haarseq::orientdist::{MatrixFisher, Space, VonMisesFisher};

use crate::support::Folder;

#[test]
fn distributions_have_the_librarys_points_and_rules() {
    let rows = |line| Folder::new().rows(line);
    let aligned = VonMisesFisher::new(&DVector::from(vec![0.0, -3.0, 4.0]), 1e4).unwrap();
    let points = aligned.sobol(2).unwrap().take(5).map(|x| x.as_slice().to_vec());
    assert!(points.eq(rows("sample vmf:1e4,0,-3,4 -n 5 --seed 2")));

    let fisher = MatrixFisher::new(&Matrix3::from_fn(|i, j| (3 * i + j + 1) as f64)).unwrap();
    let expected = fisher.rule_of_degree(2, 0).unwrap().mean(|r| r[(0, 1)]).unwrap();
    let rule = rows("rule fisher:1,2,3,4,5,6,7,8,9 --degree 2");
    assert!((rule.iter().map(|row| row[1] * row[9]).sum::<f64>() - expected).abs() < 1e-14);
    assert_eq!(rows("sample fisher:9,0,0,0,9,0,0,0,9 -n 1 --euler ZYZ")[0].len(), 3);
    assert_eq!(rows("sample so:2+vmf:1e+3,1,0 -n 1")[0].len(), 6);
}

#[test]
fn bad_parameters_are_usage_errors() {
    let folder = Folder::new();
    folder.fails("sample vmf:-1,0,1 -n 1", 2, "vmf:-1,0,1: the concentration is -1");
    folder.fails("sample vmf:5,0,0 -n 1", 2, "the direction has the length 0");
    folder.fails("sample fisher:1,2,3 -n 1", 2, "fisher:F11,...,F33");
    folder.fails("rule vmf:5,0,0,1 --degree 3 --symmetry C2", 2, "takes no symmetry");
}
