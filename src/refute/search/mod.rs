//! Rung 2: evaluates a query on combinations of special values, and then on seeded random ones.
//!
//! Its effort is counted in estimated work, not by the clock, so that a run can be repeated.

mod draw;
mod grid;
mod pool;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::term::batch::{Compiled, LANES, Machine};
use crate::term::{Assignment, Bits, Op, Sort, Term, reachable};
use crate::work::{Budget, Unit, Work};
use grid::Grid;
use pool::{Constants, Pool};

/// The nanoseconds that a unit of effort buys: about what the evaluator takes for one point.
const SAMPLE_COST: f64 = 1_500.0;

/// The nanoseconds that it takes to draw a random value, and to copy one from the grid.
const DRAW_COST: f64 = 30.0;
const COPY_COST: f64 = 2.0;

/// From this effort on, a search is for rare faults.
const THOROUGH: usize = 1_000;

/// A thorough search draws at most this many points for a unit of effort. More seldom find anything.
const MAX_SPEEDUP: usize = 25;

/// A search that has given this many points, all in vain, is unlikely to give a better one.
const MAX_HITS: usize = 128;

/// What a variable's bits stand for.
#[derive(Clone, Copy)]
enum Role {
    /// It says that something unusual happens, such as poison in an input, which seldom shows anything.
    Rare,
    Boolean,
    /// The formula reads it as the sort of the pool at this position.
    Value(usize),
}

pub struct Search<'t> {
    formula: Term<'t>,
    samples: usize,
    hits: usize,
    random: Rng,
    /// That of the latest query.
    round: Option<Round<'t>>,
}

impl<'t> Search<'t> {
    /// A search over the variables of `formula`. For each query, it takes about as long as the evaluator
    /// would for this many samples, and tries at least as many.
    pub fn new(formula: Term<'t>, samples: usize) -> Self {
        Self { formula, samples, hits: 0, random: Rng::with_seed(samples as u64), round: None }
    }

    /// With the same query as before, it goes on from where it stopped.
    pub fn find(&mut self, query: Term<'t>, budget: &Budget) -> Option<Assignment> {
        if self.hits >= self.samples.min(MAX_HITS) {
            return None;
        }
        let mut round =
            self.round.take().filter(|round| round.query == query).unwrap_or_else(|| self.begin(query));
        let mut found = None;
        while found.is_none() && !budget.is_spent() {
            let Some(lanes) = round.fill(&mut self.random) else { break };
            found = round.run(lanes).map(|lane| round.point(lane));
        }
        self.round = Some(round);
        self.hits += usize::from(found.is_some());
        found
    }

    fn begin(&self, query: Term<'t>) -> Round<'t> {
        let compiled = Compiled::new(query);
        let is_thorough = self.samples >= THOROUGH;
        let (roles, pools) = self.roles(&compiled.variables, is_thorough);
        let sizes: Vec<usize> = roles.iter().filter_map(|role| role.pool(&pools)).map(Pool::listed).collect();
        let points = |share: f64, value_cost: f64| {
            let cost = compiled.program.cost() + value_cost * sizes.len() as f64 + roles.len() as f64;
            (share * self.samples as f64 * SAMPLE_COST / cost) as usize
        };
        let (grid, draws) = if is_thorough {
            (points(0.1, COPY_COST), points(2.0, DRAW_COST).min(MAX_SPEEDUP * self.samples))
        } else {
            (points(0.7, COPY_COST), points(0.3, DRAW_COST))
        };
        let few = if sizes.is_empty() && compiled.applications.is_empty() {
            16 << roles.len().min(16)
        } else {
            usize::MAX
        };
        Round {
            query,
            machine: Machine::new(&compiled.program),
            columns: vec![[0; LANES]; roles.len()],
            seeds: [0; LANES],
            grid: Grid::new(sizes, grid.max(self.samples.min(LANES / 2))),
            draws: draws.max(self.samples).min(few),
            plain_share: if is_thorough { 4 } else { 1 },
            compiled,
            roles,
            pools,
        }
    }

    fn roles(&self, variables: &[Term<'t>], is_thorough: bool) -> (Vec<Role>, Vec<Pool>) {
        let terms = reachable([self.formula]);
        let floats: FxHashMap<Term<'t>, Sort> =
            terms.iter().filter_map(|term| Some((term.of::<1>(Op::FromBits)?[0], term.sort()))).collect();
        let constants = Constants::new(&terms, is_thorough);
        let mut pools: Vec<Pool> = Vec::new();
        let role = |variable: &Term<'t>| match floats.get(variable).copied().unwrap_or(variable.sort()) {
            _ if variable.is_unusual() => Role::Rare,
            Sort::BOOL => Role::Boolean,
            sort => Role::Value(pools.iter().position(|pool| pool.sort == sort).unwrap_or_else(|| {
                pools.push(Pool::new(sort, &constants));
                pools.len() - 1
            })),
        };
        (variables.iter().map(role).collect(), pools)
    }
}

impl Role {
    fn pool(self, pools: &[Pool]) -> Option<&Pool> {
        if let Self::Value(position) = self { Some(&pools[position]) } else { None }
    }
}

/// The search of one query.
struct Round<'t> {
    query: Term<'t>,
    compiled: Compiled<'t>,
    machine: Machine,
    /// One for each of the program's inputs, as the columns are.
    roles: Vec<Role>,
    pools: Vec<Pool>,
    /// The current batch, in the codes of [`Pool::bits`].
    columns: Vec<[u128; LANES]>,
    seeds: [u64; LANES],
    grid: Grid,
    /// How many random points are left.
    draws: usize,
    /// Out of eight: how many of them have only ordinary values, with all digits random.
    plain_share: u8,
}

impl Round<'_> {
    /// Makes the next batch, and gives its size.
    fn fill(&mut self, random: &mut Rng) -> Option<usize> {
        let from_grid = self.fill_from_grid();
        let lanes = if from_grid > 0 { from_grid } else { self.fill_at_random(random) };
        for (role, column) in self.roles.iter().zip(&mut self.columns) {
            let mut coins = match role {
                Role::Value(_) => continue,
                Role::Boolean => random.u128(..),
                Role::Rare if from_grid > 0 => 0,
                Role::Rare => (0..4).fold(u128::MAX, |all, _| all & random.u128(..)),
            };
            for slot in column {
                (*slot, coins) = (coins & 1, coins >> 1);
            }
        }
        if !self.compiled.applications.is_empty() {
            self.seeds.fill_with(|| random.u64(..));
        }
        (lanes > 0).then_some(lanes)
    }

    fn fill_from_grid(&mut self) -> usize {
        let inputs = self.roles.iter().zip(&mut self.columns);
        let mut inputs: Vec<_> =
            inputs.filter_map(|(role, column)| Some((role.pool(&self.pools)?, column))).collect();
        for lane in 0..LANES {
            let Some(positions) = self.grid.advance() else { return lane };
            for ((pool, column), &position) in inputs.iter_mut().zip(positions) {
                column[lane] = pool.values[position];
            }
        }
        LANES
    }

    fn fill_at_random(&mut self, random: &mut Rng) -> usize {
        let lanes = self.draws.min(LANES);
        self.draws -= lanes;
        for lane in 0..lanes {
            let mut point = draw::Point::new(self.plain_share, random);
            for (role, column) in self.roles.iter().zip(&mut self.columns) {
                if let Some(pool) = role.pool(&self.pools) {
                    column[lane] = point.value(pool, random);
                }
            }
        }
        lanes
    }

    fn run(&mut self, lanes: usize) -> Option<usize> {
        let Compiled { program, applications, .. } = &self.compiled;
        for (input, (role, column)) in self.roles.iter().zip(&self.columns).enumerate() {
            match role.pool(&self.pools).filter(|pool| pool.is_coded()) {
                Some(pool) => {
                    self.machine.set_wide(program, input, column[..lanes].iter().map(|&code| pool.bits(code)))
                }
                None => self.machine.set(program, input, &column[..lanes]),
            }
        }
        let cost = program.cost() + DRAW_COST * self.roles.len() as f64;
        Unit::Evaluation.spend(Work::estimated(cost * lanes as f64).count(Unit::Evaluation));
        let mut functions = Assignment::default();
        self.machine.run(program, lanes, &mut |application, lane, arguments| {
            functions.seed = self.seeds[lane];
            functions.call(applications[application], arguments)
        })
    }

    fn point(&self, lane: usize) -> Assignment {
        let mut point = Assignment::default();
        point.seed = self.seeds[lane];
        for (&variable, role, column) in
            itertools::izip!(&self.compiled.variables, &self.roles, &self.columns)
        {
            let code = column[lane];
            point.set(variable, role.pool(&self.pools).map_or(Bits::from(code), |pool| pool.bits(code)));
        }
        point
    }
}
