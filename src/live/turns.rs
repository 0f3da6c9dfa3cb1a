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
    /// When the first request was made that has gone unanswered. The next reply may be its own.
    owed_since: Option<f64>,
    /// Until when replies to the requests after that one may follow, if each takes as long.
    trailing_until: f64,
    /// When bytes last came unasked.
    disturbed: f64,
}

impl Turns {
    pub fn new(period: f64, timeout: f64) -> Self {
        let never = f64::NEG_INFINITY;
        Self {
            period,
            timeout,
            state: State::Resting(never),
            owed_since: None,
            trailing_until: never,
            disturbed: never,
        }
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
        self.owed_since.get_or_insert(if let State::Waiting(since) = self.state { since } else { now });
        self.state = State::Resting(now);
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
                (self.state, self.trailing_until) = (State::Waiting(now), now);
                Step::Send(request())
            }
        }
    }

    /// Bytes have come. True if they were asked for.
    pub fn hear(&mut self, now: f64) -> bool {
        let is_asked = matches!(self.state, State::Waiting(_));
        if !is_asked {
            self.disturbed = now;
            if now < self.trailing_until {
                self.leave_to_clear(now);
            }
        }
        is_asked
    }

    /// A reply is complete. Gives when the latest request was made, if it can only be that one's.
    pub fn accept(&mut self, now: f64) -> Option<f64> {
        let State::Waiting(since) = self.state else { return None };
        let owed_since = self.owed_since.take().or((now > since + self.timeout).then_some(since));
        match owed_since {
            None => self.state = State::Resting(since + self.period),
            Some(first) => {
                self.trailing_until = now + (since - first);
                self.leave_to_clear(now);
            }
        }
        owed_since.is_none().then_some(since)
    }

    /// The right reply may still be on its way.
    fn leave_to_clear(&mut self, now: f64) {
        self.state = State::Resting(now + 2.0 * self.timeout);
    }
}
