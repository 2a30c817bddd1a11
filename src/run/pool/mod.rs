//! The parent's side of a run: it starts workers as work appears, feeds them, and kills those that overrun.

mod ledger;
mod process;
mod sheet;
mod summary;

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::time::{Duration, Instant};

pub use ledger::Progress;
use ledger::{Assignment, Ledger};
use process::{Message, Process, Started};
pub use sheet::{Finished, assemble};

use super::protocol::{Finding, JobId, LEASE, Reply, Request, Task};
use super::{Job, Resources, Settings, worker};
use crate::report::{Outcome, Shard};
use crate::verdict::{Reason, Verdict};

/// How often the busy workers' clocks and memory are looked at.
const PATROL: Duration = Duration::from_millis(20);
/// How long after its time limit a check may still answer by itself.
const GRACE: Duration = Duration::from_secs(2);
/// The least time that reading a file may take, however short the limit for a pair.
const READING_TIME: Duration = Duration::from_secs(60);

pub enum Event {
    /// Records come in the order of the jobs, and within a job in the order of its file.
    Record(Box<Finished>),
    /// Comes many times a second.
    Progress(Progress),
}

/// A run, as an iterator over its events. Dropping it kills its workers.
///
/// Workers are forked, so the process must have only one thread.
pub struct Pool {
    settings: Settings,
    resources: Resources,
    ledger: Ledger,
    workers: BTreeMap<WorkerId, Worker>,
    started: usize,
    patrolled: Instant,
}

type WorkerId = usize;

struct Worker {
    process: Process,
    /// The job that it holds in memory.
    open: Option<JobId>,
    activity: Activity,
    step: Step,
}

/// The reading of one file, or the check of one pair.
struct Step {
    began: Instant,
    /// How long it may take in all.
    limit: Duration,
    /// What has been found so far, which stands even if the rest fails.
    fallback: Option<Box<Finding>>,
}

impl Step {
    fn new(limit: Duration) -> Self {
        Self { began: Instant::now(), limit, fallback: None }
    }

    /// The finding of a check that `cause` cut short.
    fn cut_short(self, cause: Outcome) -> Box<Finding> {
        let finding = match self.fallback {
            Some(mut finding) => {
                finding.outcome.timeout |= cause.is_overrun();
                // The search for the pass might have shown that an excused mismatch is a bug after all.
                finding.outcome.aborted |= cause.aborted && finding.outcome.verdict == Verdict::Unknown;
                let why = cause.message.or(cause.reason.map(String::from)).unwrap_or_default();
                finding
                    .outcome
                    .warnings
                    .push(format!("the search for the pass, the reproducer or advice failed: {why}"));
                *finding
            }
            None => Finding {
                trace: "\n  the worker was stopped, and its trace is lost".to_owned(),
                ..cause.into()
            },
        };
        Box::new(Finding { seconds: self.began.elapsed().as_secs_f64(), ..finding })
    }
}

enum Activity {
    Idle,
    Opening(JobId),
    /// It is at work on the first task. The others are `lent` once other workers may take them.
    Checking {
        job: JobId,
        tasks: VecDeque<Task>,
        lent: bool,
    },
}

impl Iterator for Pool {
    type Item = io::Result<Event>;

    /// Fails only if not a single worker can be started.
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Err(error) = self.dispatch() {
                return Some(Err(io::Error::new(error.kind(), format!("cannot start a worker: {error}"))));
            }
            if let Some(record) = self.ledger.next_record() {
                return Some(Ok(Event::Record(Box::new(record))));
            }
            if self.ledger.is_done() {
                return None;
            }
            self.listen();
            if self.patrolled.elapsed() >= PATROL {
                self.patrol();
                return Some(Ok(Event::Progress(self.ledger.progress())));
            }
        }
    }
}

impl Pool {
    pub fn new(jobs: Vec<Job>, shard: Option<Shard>, settings: Settings, resources: Resources) -> Self {
        let ledger = Ledger::new(jobs, shard);
        Self { settings, resources, ledger, workers: BTreeMap::new(), started: 0, patrolled: Instant::now() }
    }

    /// Once the run is over, a number that is the same for all the shards of one run.
    pub fn plan(&self) -> u32 {
        self.ledger.plan().0
    }

    /// Gives work to the idle workers, and then to new ones.
    fn dispatch(&mut self) -> io::Result<()> {
        let idle = self.workers.iter().filter(|(_, worker)| matches!(worker.activity, Activity::Idle));
        for (id, open) in idle.map(|(&id, worker)| (id, worker.open)).collect::<Vec<_>>() {
            if let Some(assignment) = self.assign(open) {
                self.begin(id, assignment);
            }
        }
        while self.workers.len() < self.resources.workers
            && let Some(Assignment::Open(job)) = self.assign(None)
        {
            match self.start_worker() {
                Ok(id) => self.begin(id, Assignment::Open(job)),
                Err(error) if self.workers.is_empty() => return Err(error),
                Err(_) => {
                    self.ledger.not_opened(job);
                    self.resources.workers = self.workers.len();
                }
            }
        }
        Ok(())
    }

    fn assign(&mut self, open: Option<JobId>) -> Option<Assignment> {
        let readers = |job| {
            let reads = |worker: &&Worker| matches!(worker.activity, Activity::Opening(id) if id == job);
            self.workers.values().filter(reads).count()
        };
        self.ledger.assign(open, readers)
    }

    fn start_worker(&mut self) -> io::Result<WorkerId> {
        let process = match Process::start(self.ledger.jobs().iter().any(Job::may_run_opt))? {
            Started::Parent(process) => process,
            Started::Worker(channel, folder) => {
                // While a copy of another worker's channel is open, that worker cannot see the parent's end.
                self.workers.clear();
                worker::serve(&channel, &folder, self.ledger.jobs(), &self.settings)
            }
        };
        self.started += 1;
        let worker = Worker { process, open: None, activity: Activity::Idle, step: Step::new(READING_TIME) };
        self.workers.insert(self.started, worker);
        Ok(self.started)
    }

    fn begin(&mut self, id: WorkerId, assignment: Assignment) {
        let busy = self.workers.values().filter(|worker| !matches!(worker.activity, Activity::Idle)).count();
        let worker = self.workers.get_mut(&id).expect("work is given only to live workers");
        let timeout = self.settings.options.timeout;
        match assignment {
            Assignment::Open(job) => {
                worker.process.send(&Request::Open(job));
                (worker.open, worker.activity) = (None, Activity::Opening(job));
                worker.step = Step::new(timeout.max(READING_TIME));
            }
            Assignment::Check(job, tasks) => {
                // The cores that no other worker is using.
                let threads = self.resources.workers - busy;
                worker.process.send(&Request::Check { tasks: tasks.clone(), threads });
                worker.activity = Activity::Checking { job, tasks: tasks.into(), lent: false };
                worker.step = Step::new(timeout);
            }
        }
    }

    fn listen(&mut self) {
        let is_ready = Process::poll(self.workers.values().map(|worker| &worker.process), PATROL);
        let ready =
            self.workers.iter_mut().zip(is_ready).filter_map(|(worker, is_ready)| is_ready.then_some(worker));
        for (id, messages) in ready.map(|(&id, worker)| (id, worker.process.receive())).collect::<Vec<_>>() {
            messages.into_iter().for_each(|message| self.receive(id, message));
        }
    }

    fn receive(&mut self, id: WorkerId, message: Message) {
        // What a worker said just before it was killed no longer counts.
        let Some(worker) = self.workers.get_mut(&id) else { return };
        match (message, &mut worker.activity) {
            (Message::Reply(Ok(Reply::Opened(headings))), &mut Activity::Opening(job)) => {
                worker.open = self.ledger.opened(job, headings).then_some(job);
                worker.activity = Activity::Idle;
            }
            (Message::Reply(Ok(Reply::Checked { finding, last })), Activity::Checking { job, tasks, .. }) => {
                let task = tasks.pop_front().expect("a batch ends with its last task");
                self.ledger.finish(*job, task, finding);
                let was_slow = worker.step.began.elapsed() > 10 * PATROL;
                worker.step = Step::new(self.settings.options.timeout);
                if last {
                    give_back(&mut self.ledger, std::mem::replace(&mut worker.activity, Activity::Idle));
                    // The memory that a hard pair leaves behind must not count against the next one.
                    if was_slow && worker.process.resident_memory() > self.resources.memory / 2 {
                        self.workers.remove(&id);
                    }
                }
            }
            (Message::Reply(Ok(Reply::Extend { time, fallback })), _) => {
                worker.step = Step { limit: worker.step.began.elapsed() + time, fallback, ..worker.step };
            }
            (Message::Reply(Ok(_)), _) => self.kill(id, Outcome::aborted("the worker answered out of turn")),
            (Message::Reply(Err(error)), _) => {
                self.kill(id, Outcome::aborted(format!("the worker's answer is garbled: {error}")))
            }
            (Message::Closed, _) => self.bury(id),
        }
    }

    /// Follows [`Self::listen`], so an answer that is there is in time, however long this process was held up.
    fn patrol(&mut self) {
        self.patrolled = Instant::now();
        let overruns = self.workers.iter().filter_map(|(&id, worker)| Some((id, self.overrun(worker)?)));
        for (id, cause) in overruns.collect::<Vec<_>>() {
            self.kill(id, cause);
        }
        for worker in self.workers.values_mut().filter(|worker| worker.step.began.elapsed() > 2 * LEASE) {
            if let Activity::Checking { job, tasks, lent: lent @ false } = &mut worker.activity {
                self.ledger.give_back(*job, tasks.iter().skip(1).copied());
                *lent = true;
            }
        }
    }

    fn overrun(&self, worker: &Worker) -> Option<Outcome> {
        let (elapsed, limit) = (worker.step.began.elapsed(), worker.step.limit);
        let is_late = elapsed > limit + GRACE && !worker.process.is_answering(GRACE);
        let too_long = || format!("took more than {:.1} s", limit.as_secs_f64());
        match worker.activity {
            Activity::Idle => None,
            Activity::Opening(_) if is_late => {
                Some(Outcome::aborted(format!("preparing the file {}", too_long())))
            }
            Activity::Checking { .. } if is_late => {
                Some(Outcome::unknown(Reason::Timeout, format!("the check {}", too_long())))
            }
            _ => (elapsed > PATROL && worker.process.resident_memory() > self.resources.memory).then(|| {
                Outcome::unknown(
                    Reason::MemoryLimit,
                    format!("the worker took more than {} MiB", self.resources.memory >> 20),
                )
            }),
        }
    }

    fn kill(&mut self, id: WorkerId, cause: Outcome) {
        if let Some(Worker { activity, step, .. }) = self.workers.remove(&id) {
            self.charge(activity, step, cause);
        }
    }

    fn bury(&mut self, id: WorkerId) {
        let Some(Worker { process, activity, step, .. }) = self.workers.remove(&id) else { return };
        let cause = Outcome::aborted(process.cause_of_death());
        match activity {
            Activity::Opening(job) => self.ledger.died_opening(job, cause),
            _ => self.charge(activity, step, cause),
        }
    }

    /// Makes `cause` the result of the one thing that a lost worker was doing.
    fn charge(&mut self, mut activity: Activity, step: Step, cause: Outcome) {
        match &mut activity {
            Activity::Idle => {}
            Activity::Opening(job) => self.ledger.failed_to_open(*job, cause),
            Activity::Checking { job, tasks, .. } => {
                let task = tasks.pop_front().expect("a batch ends with its last task");
                self.ledger.finish(*job, task, step.cut_short(cause));
            }
        }
        give_back(&mut self.ledger, activity);
    }
}

/// Returns the rest of a batch, unless that has been done.
fn give_back(ledger: &mut Ledger, activity: Activity) {
    if let Activity::Checking { job, tasks, lent: false } = activity {
        ledger.give_back(job, tasks);
    }
}
