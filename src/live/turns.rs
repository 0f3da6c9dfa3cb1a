//! When to ask an instrument, and which reply to believe. A reply does not say which request it answers, so only one
//! that can be the latest request's is believed.

pub const NO_REPLY: &str = "sent no reading within its timeout";
/// In seconds: how long the line must be free of unasked bytes before a request.
const QUIET: f64 = 0.05;

#[derive(Clone, Copy)]
enum State {
    /// Until the next request.
    Resting(f64),
    /// For a reply, since then.
    Waiting(f64),
}

pub enum Step<Request> {
    Send(Request),
    /// Listen until then, at most.
    Listen(f64),
    Fail(&'static str),
}

pub struct Turns {
    /// The least time from one request to the next.
    period: f64,
    timeout: f64,
    state: State,
    /// A request has gone unanswered, so the next reply may be its own.
    is_owed_reply: bool,
    /// When bytes last came unasked.
    disturbed: f64,
}

impl Turns {
    pub fn new(period: f64, timeout: f64) -> Self {
        let never = f64::NEG_INFINITY;
        Self { period, timeout, state: State::Resting(never), is_owed_reply: false, disturbed: never }
    }

    pub fn period(&self) -> f64 {
        self.period
    }

    /// On a port that has just been opened.
    pub fn restart(&mut self, now: f64) {
        self.state = State::Resting(now);
    }

    /// A request has not had its own reply.
    pub fn miss(&mut self, now: f64) {
        (self.state, self.is_owed_reply) = (State::Resting(now), true);
    }

    pub fn step<Request>(&mut self, now: f64, request: impl FnOnce() -> Request) -> Step<Request> {
        match self.state {
            State::Waiting(since) if now < since + self.timeout => Step::Listen(since + self.timeout),
            State::Waiting(_) => {
                self.miss(now);
                Step::Fail(NO_REPLY)
            }
            State::Resting(until) if now < until => Step::Listen(until),
            State::Resting(until) if now < self.disturbed + QUIET && now > until + self.timeout => {
                self.state = State::Resting(now);
                Step::Fail("keeps sending unasked; set it to answer requests, or read it as lines")
            }
            State::Resting(_) if now < self.disturbed + QUIET => Step::Listen(self.disturbed + QUIET),
            State::Resting(_) => {
                self.state = State::Waiting(now);
                Step::Send(request())
            }
        }
    }

    /// Bytes have come. True if they were asked for.
    pub fn hear(&mut self, now: f64) -> bool {
        let is_asked = matches!(self.state, State::Waiting(_));
        if !is_asked {
            self.disturbed = now;
        }
        is_asked
    }

    /// A reply is complete. True if it can only be the latest request's.
    pub fn accept(&mut self, now: f64) -> bool {
        let State::Waiting(since) = self.state else { return false };
        let is_own = !std::mem::take(&mut self.is_owed_reply) && now <= since + self.timeout;
        // The right one may still be on its way, so the line is left to clear.
        self.state = State::Resting(if is_own { since + self.period } else { now + 2.0 * self.timeout });
        is_own
    }
}
