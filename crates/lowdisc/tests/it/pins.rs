//! Seeded values are part of the API. These must never change.

use lowdisc::{Cube, Method, Space, derive_seed};

#[test]
fn first_and_distant_points_keep_their_bits() {
    let last = (1 << 32) - 1;
    let pins = [
        (Method::Sobol, 0, [0.09776724830821826, 0.49978561335810945, 0.09574647382965062]),
        (Method::Sobol, 1000003, [0.7080067425229412, 0.9109108952940185, 0.6083806318099393]),
        (Method::Sobol, last, [0.5069574598694778, 0.49978561365585705, 0.6934439720874838]),
        (Method::Halton, 0, [0.4224065110808256, 0.4145970444478623, 0.48589956302217807]),
        (Method::Halton, 1000003, [0.6811545655852201, 0.2017599969988823, 0.7037453543244249]),
        (Method::Halton, last, [0.5775934890167805, 0.47171614457811817, 0.8877016426308529]),
        (Method::Random, 0, [0.8154431306392335, 0.0027581396171433292, 0.6061276210134222]),
        (Method::Random, 1000003, [0.7619900288925224, 0.6236172871830225, 0.14677097196699085]),
        (Method::Random, last, [0.8825470295222878, 0.6103792760809302, 0.2670762554817442]),
    ];
    for (method, index, coordinates) in pins {
        let point = Cube::new(300).unwrap().sample(method, 1 << 32, 7).unwrap().get(index).unwrap();
        assert_eq!([point[0], point[1], point[299]], coordinates, "{method} at {index}");
    }
    assert_eq!(derive_seed(1, 2), 0x2ac4_f969_568f_ab7a);
}
