use std::collections::BTreeSet;

use groupseq::{Chain, CompactGroup, Method, Product, Space, Torus, laws};

use crate::symmetric::Symmetric;

#[test]
fn products_keep_the_laws_whichever_chain_is_longer() {
    let (circle, torus) = (Torus::new(1).unwrap(), Torus::new(2).unwrap());
    laws::check(&Product::new(Symmetric(4), circle)).unwrap();
    laws::check(&Product::new(
        Product::new(circle, Symmetric(2)),
        Product::new(torus, Symmetric(4)),
    ))
    .unwrap();
}

#[test]
fn every_method_reaches_every_pair() {
    let chain = Chain::new(Product::new(Symmetric(2), Symmetric(4))).unwrap();
    assert_eq!((chain.cube_dimension(), chain.element_len()), (1 + 3, 2 + 4));
    for &method in Method::ALL {
        let pairs: BTreeSet<_> = chain.sample(method, 10_000, 0).unwrap().collect();
        assert_eq!(pairs.len(), 2 * 24, "{method}");
        assert!(pairs.iter().all(|pair| chain.group().drift(pair) == 0.0));
    }
}

#[test]
fn the_parts_are_independent() {
    let circle = Torus::new(1).unwrap();
    let chain = Chain::new(Product::new(circle, circle)).unwrap();
    let mean = chain.integrate(|(a, b)| a[0] * b[0]).unwrap();
    assert!((mean.value - 0.25).abs() < 1e-3, "{mean:?}");
}
