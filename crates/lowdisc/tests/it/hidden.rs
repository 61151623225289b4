//! What release 1.0.0 exported, and the docs now hide or another crate holds, still works.

use lowdisc::lanes::{
    InstructionSet, Kernel, LANES, Lanes, Real, Scalar, Tile, run_scalar, run_tiles,
};
use lowdisc::{Axis, Cube, Design, Error, Method, Sequence};

struct Root;

impl Kernel for Root {
    fn run<L: Lanes>(&self, l: L, input: &[L::Cell], output: &mut [L::Cell], _: &mut [L::Cell]) {
        output[0] = l.load(input[0]).sqrt().store();
    }
}

#[test]
fn the_lanes_keep_their_paths() {
    let (mut point, mut tiles) = ([0.0], [Tile::ZERO]);
    run_scalar(&Root, &[9.0], &mut point);
    let narrowest = InstructionSet::available()[0];
    narrowest.install(|| run_tiles(&Root, 1, &[Tile([9.0; LANES])], &mut tiles, &mut Vec::new()));
    assert_eq!([point[0], tiles[0].0[LANES - 1]], [Scalar.splat(3.0); 2]);
}

#[test]
fn spirals_and_families_keep_their_paths() {
    let cube = Cube::new(3).unwrap();
    let spiral = Design::spiral(&cube, &[Axis::Turn, Axis::HalfTurn, Axis::Open], 10).unwrap();
    assert_eq!(Sequence::new(cube, spiral.generator(0).unwrap()).unwrap().count(), 10);
    let large =
        Design::direct_in_family(&Cube::new(40_000).unwrap(), Method::Halton, 200, |n| n * n);
    assert!(matches!(large, Err(Error::SizeLimit { largest: 145, .. })));
}
