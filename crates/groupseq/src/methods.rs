//! A [`Chain`] as a space: which construction each method stands for.

use lowdisc::{Capabilities, Design, Method, Metric, Sequence, Space};

use crate::{
    Chain, CosetSection, Error, MeanDistance, SubgroupAlgorithm, chart, finite, orbits, row, rules,
    thue_morse,
};

impl<G: CosetSection> Chain<G> {
    /// The paper's sequence, from any points and with any of its options.
    ///
    /// # Errors
    ///
    /// As for [`SubgroupAlgorithm::generator`].
    pub fn paper(&self, algorithm: &SubgroupAlgorithm) -> Result<Sequence<Self>, Error> {
        Ok(Sequence::new(self.clone(), algorithm.generator(self)?)?)
    }
}

impl<G: CosetSection> Space for Chain<G> {
    type Element = G::Element;

    fn cube_dimension(&self) -> usize {
        self.cube_dimension
    }

    fn element_len(&self) -> usize {
        self.row_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        row::write(&self.image(cube), row);
    }

    fn element(&self, row: &[f64]) -> G::Element {
        let mut element = self.group().identity();
        row::read(&mut element, row);
        element
    }

    fn set_element(&self, element: &mut G::Element, row: &[f64]) {
        row::read(element, row);
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        let chain = self.clone();
        let algorithm = SubgroupAlgorithm::scrambled_halton;
        match method {
            Method::Veech => Ok(Design::new(move |seed| algorithm(seed).generator(&chain))),
            Method::Convolution => {
                Ok(Design::new(move |seed| algorithm(seed).without_veech().generator(&chain)))
            }
            Method::ThueMorse => thue_morse::design(self),
            Method::Lattice => {
                let set =
                    finite::lattice(self, count).or_else(|| Some(orbits::of_chain(self)?.design));
                set.map_or_else(|| Design::direct(self, method), Ok)
            }
            _ => Design::direct(self, method),
        }
    }

    fn capabilities(&self) -> Capabilities {
        let [a, b, c, d] = [(); 4].map(|()| self.clone());
        Capabilities::new()
            .with_defect(move |row| a.group().drift(&a.element(row)))
            .with_rules(move || rules::of_chain(&b))
            .with_orbits(move || orbits::of_chain(&c))
            .with_chart(move || Some(chart::of_chain(&d)))
    }
}

impl<G: CosetSection + MeanDistance> Metric for Chain<G> {
    fn defect(&self, row: &[f64]) -> f64 {
        self.group().drift(&self.element(row))
    }

    fn mean_distance(&self) -> f64 {
        self.group().mean_distance_from_identity()
    }

    fn embedding_len(&self) -> usize {
        self.group().position(&self.group().identity()).len()
    }

    fn embed_row(&self, row: &[f64], image: &mut [f64]) {
        image.copy_from_slice(&self.group().position(&self.element(row)));
    }
}
