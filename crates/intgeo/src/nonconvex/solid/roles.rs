//! Which parts are solids and which are cavities.
//!
//! A solid counts 1 for the points inside it and a cavity −1, and the body is where the count is
//! positive. A part's *hosts* are those that it lies inside, clear of their surfaces. Parts that
//! cross or lie on each other form a *cluster*.

use std::collections::{BTreeMap, BTreeSet};

use super::cycles::Rule;
use super::findings::Doubt;
use super::patches::Winding;
use super::sets::{NONE, Sets};
use super::surface::Surface;
use super::survey::{Observation, Survey};

#[derive(Clone, Copy, Debug)]
pub(super) struct Role {
    /// What the part adds to the count, in each interpretation.
    pub(super) counts: [i64; 2],
    /// Why the counts differ, if they do.
    pub(super) doubt: Doubt,
    /// The largest part of its cluster.
    pub(super) largest: usize,
}

impl Role {
    /// The role of a part that is assumed to be a solid, without being examined.
    pub(super) const fn solid(part: usize) -> Self {
        Self { counts: [1; 2], doubt: Doubt::Nested, largest: part }
    }
}

/// Whether a point with this count is in the body. The second interpretation is the non-zero rule.
pub(super) const fn is_inside(interpretation: usize, count: i64) -> bool {
    if interpretation == 0 { count > 0 } else { count != 0 }
}

/// The role of each part.
pub(super) fn roles(surface: &Surface, survey: &Survey, contacts: &[[u32; 2]]) -> Vec<Role> {
    let observations = survey.by_part(surface);
    let mut clusters = Sets::new(observations.len());
    let hosts = (0..observations.len())
        .map(|part| hosts(survey, part, &observations[part], &mut clusters))
        .collect();
    let (cluster_of, count) = clusters.numbers(|_| true);

    // A host is larger than what it holds, so its role is known by then.
    let mut order: Vec<_> = (0..observations.len()).collect();
    order.sort_by(|&a, &b| surface.parts[b].size.total_cmp(&surface.parts[a].size));
    let mut members = vec![Vec::new(); count];
    order.iter().for_each(|&part| members[cluster_of[part] as usize].push(part));
    let mut scene = Scene {
        surface,
        rules: &survey.weights.rules,
        facings: (0..observations.len())
            .map(|part| facing(surface, part, &observations[part]))
            .collect(),
        roles: vec![Role { counts: [0; 2], doubt: Doubt::Nested, largest: 0 }; observations.len()],
        is_buried: vec![false; count],
        touching: if observations.len() > 1 {
            touching(surface, contacts)
        } else {
            BTreeSet::new()
        },
        observations,
        hosts,
    };
    for part in order {
        let cluster = cluster_of[part] as usize;
        scene.roles[part] = scene.role(part, cluster, &members[cluster]);
    }
    scene.roles
}

struct Scene<'a> {
    surface: &'a Surface,
    rules: &'a [[Rule; 2]],
    observations: Vec<Vec<&'a Observation>>,
    /// For each part, its hosts and their depths there.
    hosts: Vec<Vec<(usize, i64)>>,
    /// For each part, 1 if it is wound outward, −1 if inward, and 0 if that cannot be told.
    facings: Vec<i64>,
    touching: BTreeSet<[usize; 2]>,
    /// For each cluster, whether it lies wholly inside solid and has no part that is wound as a
    /// cavity.
    is_buried: Vec<bool>,
    roles: Vec<Role>,
}

impl Scene<'_> {
    fn role(&mut self, part: usize, cluster: usize, members: &[usize]) -> Role {
        let (largest, winding) = (members[0], self.surface.patches.winding);
        let is_sure = winding == Winding::Consistent;
        let role = |counts, doubt| Role { counts, doubt, largest };
        let count: i64 =
            self.hosts[part].iter().map(|&(host, depth)| self.roles[host].counts[0] * depth).sum();
        let innermost = |is_wanted: &dyn Fn(usize) -> bool| {
            let hosts = self.hosts[part].iter().map(|host| host.0).filter(|&host| is_wanted(host));
            hosts.min_by(|&a, &b| self.surface.parts[a].size.total_cmp(&self.surface.parts[b].size))
        };
        // What the part counts if the winding in the file is trusted.
        let as_written = |other: usize| {
            Some(self.roles[other].counts[1].signum() * self.facings[other] * self.facings[part])
                .filter(|&count| count != 0)
        };

        let is_signed = |part: usize| self.rules[part][0] == Rule::Signed;
        if is_signed(part) {
            let outer = innermost(&|host| self.roles[host].counts[0] > 0).unwrap_or(largest);
            return role([if self.facings[outer] < 0 { -1 } else { 1 }; 2], Doubt::Inverted);
        }

        let Some(host) = innermost(&|host| self.roles[host].counts[0] > 0).filter(|_| count > 0)
        else {
            // It starts in empty space, so it is solid unless it is wound as a cavity in others.
            if self.facings[part] * self.facings[largest] >= 0 {
                return role([1 - count.min(0), 1], Doubt::Inverted);
            }
            let is_like_largest = |other: usize| self.facings[other] == self.facings[largest];
            let is_cavity = is_sure
                && self.observations[part]
                    .iter()
                    .all(|observation| observation.is_within(is_like_largest));
            return role(if is_cavity { [-1, 1] } else { [1, -1] }, Doubt::Inverted);
        };

        let is_against = |part: usize| self.facings[part] * self.facings[host] < 0;
        if part == largest {
            self.is_buried[cluster] =
                !members.iter().any(|&other| is_against(other) || is_signed(other));
        }
        let counts = if is_against(part) {
            // The majority of its triangles may be flipped ones, which matters if it meets other
            // parts.
            let is_doubtful = !is_sure && members.len() > 1;
            [-1, if is_doubtful { 1 } else { as_written(host).unwrap_or(-1) }]
        } else if self.facings[part] == 0 && self.copies(part) > self.copies(host) {
            // The wall of a cavity and that of a core which fills it.
            [0, if is_sure { 0 } else { -1 }]
        } else if !self.is_buried[cluster] {
            // It is joined to the outside or to a cavity by the parts that it meets.
            [1, if self.facings[part] * self.facings[host] == 0 { -1 } else { 1 }]
        } else if is_sure && self.facings[part] != 0 && self.touching.contains(&[part, host]) {
            // A solid that is inscribed in another.
            [1, -1]
        } else {
            // Nested surfaces alternate, as they must where the winding means nothing.
            [-1, 1]
        };
        role(counts, Doubt::Nested)
    }

    /// The fewest copies that any of a part's triangles has.
    fn copies(&self, part: usize) -> Option<u32> {
        self.surface.parts[part]
            .patches
            .iter()
            .map(|&patch| self.surface.patches.list[patch as usize].copies)
            .min()
    }
}

/// The parts that enclose all of a part, with their depths. Those that enclose only some of it
/// join its cluster.
fn hosts(
    survey: &Survey,
    part: usize,
    observations: &[&Observation],
    clusters: &mut Sets,
) -> Vec<(usize, i64)> {
    let mut others = BTreeMap::new();
    for around in observations
        .iter()
        .flat_map(|observation| &observation.around)
        .filter(|around| around.part != part)
    {
        for winding in around.windings[0].into_iter().filter(|&winding| winding != 0) {
            let depth = survey.weights.rules[around.part][0].depth(winding);
            let (sides, least) = others.entry(around.part).or_insert((0, depth));
            (*sides, *least) = (*sides + 1, depth.min(*least));
        }
    }
    let mut hosts = Vec::new();
    for (other, (sides, depth)) in others {
        if sides == 2 * observations.len() {
            hosts.push((other, depth));
        } else {
            clusters.unite(part as u32, other as u32);
        }
    }
    hosts
}

/// Whether most of a part's triangles are wound outward (1) or inward (−1).
fn facing(surface: &Surface, part: usize, observations: &[&Observation]) -> i64 {
    if surface.patches.winding == Winding::Arbitrary {
        return 0;
    }
    // For each patch, the area with the part's inside behind it, less that with it in front.
    let mut outward = BTreeMap::new();
    for observation in observations {
        let [behind, front] = observation.windings(part)[0].map(|winding| f64::from(winding != 0));
        *outward.entry(surface.patch(observation.piece.face)).or_insert(0.0) +=
            (behind - front) * observation.piece.moments.area;
    }
    let vote = |(patch, area): (usize, f64)| {
        surface.patches.list[patch].vote * (i64::from(area > 0.0) - i64::from(area < 0.0))
    };
    outward.into_iter().map(vote).sum::<i64>().signum()
}

/// The pairs of parts that are in contact or share a vertex, in both orders.
fn touching(surface: &Surface, contacts: &[[u32; 2]]) -> BTreeSet<[usize; 2]> {
    let mut pairs = BTreeSet::new();
    let mut add = |[a, b]: [u32; 2]| {
        let (a, b) = (surface.part(a as usize), surface.part(b as usize));
        if a != b {
            pairs.extend([[a, b], [b, a]]);
        }
    };
    contacts.iter().copied().for_each(&mut add);
    let mut last_face = vec![NONE; surface.edges.vertex_count];
    for face in surface.faces() {
        for vertex in surface.triangles()[face].vertices {
            let other = std::mem::replace(&mut last_face[vertex as usize], face as u32);
            if other != NONE {
                add([face as u32, other]);
            }
        }
    }
    pairs
}
