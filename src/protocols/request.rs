//! A request of any protocol.

use std::any::Any;
use std::fmt::{self, Debug, Display};
use std::sync::Arc;

use super::Answer;

/// What a protocol keeps in its requests.
pub trait Content: Any + Debug + Display + Send + Sync {}

impl<T: Any + Debug + Display + Send + Sync> Content for T {}

/// One set, frame, operation or vector. Only its protocol and the engines of that look inside.
#[derive(Clone, Debug)]
pub struct Request(Arc<dyn Content>);

impl Request {
    pub fn new(content: impl Content) -> Self {
        Self(Arc::new(content))
    }

    /// What [`new`](Self::new) was given. A request that reaches another protocol is a bug.
    pub fn content<T: Content>(&self) -> &T {
        let content: &dyn Any = &*self.0;
        content.downcast_ref().expect("a request goes only to the protocol that made it")
    }
}

impl Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

/// The first thing that is wrong with a list of requests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub request: usize,
    pub what: String,
}

impl Mismatch {
    /// The first of `answers` that is not right beside the reference's `exact` one.
    pub(super) fn first(
        answers: &[Answer],
        exact: Vec<Answer>,
        is_right: impl Fn(&Answer, &Answer) -> bool,
    ) -> Option<Self> {
        let request = answers.iter().zip(&exact).position(|(own, exact)| !is_right(own, exact))?;
        let (answer, exact) = (&answers[request], &exact[request]);
        let what = format!("the model answers {answer}, but the reference answers {exact}");
        Some(Self { request, what })
    }
}

/// `items` with a space between them.
pub(super) fn spaced(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}
