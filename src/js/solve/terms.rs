//! Numbers for access paths, contexts and contents, so that a fact is small and quick to compare.

use std::cell::RefCell;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::fact::{ContentId, Context, Fact, Path};
use super::program::Frame;
use crate::facts::Field;
use crate::js::code::KeySet;
use crate::js::fields::{self, Class, Fields};
use crate::rules::js::content::{Content, Schemas};

/// The most links of an access path.
const MAX_LENGTH: usize = 6;
/// How often one field may be in a path as a shared link. A loop along a list would go on for ever.
const MAX_SHARED_REPEATS: usize = 2;

/// The first field of a path, and the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Link {
    pub(super) field: Field,
    /// The object in the field was there before it was changed, so other values may hold it too.
    pub(super) is_shared: bool,
    /// For an unknown key, those that it is known not to be.
    pub(super) except: KeySet,
    /// The fields are copied from a value that is tainted as a whole. The fact's schema is still that value's.
    pub(super) is_spread: bool,
    pub(super) rest: Path,
}

pub(crate) struct Terms {
    links: RefCell<IndexSet<Link, FxBuildHasher>>,
    contexts: RefCell<IndexSet<(Frame, Fact), FxBuildHasher>>,
    contents: RefCell<IndexSet<Content, FxBuildHasher>>,
    pub(super) schemas: RefCell<Schemas>,
    /// By field.
    pub(super) classes: Vec<Class>,
}

impl Link {
    pub(super) fn written(field: Field, rest: Path) -> Self {
        Self { field, rest, ..Self::default() }
    }

    pub(super) fn shared(field: Field, rest: Path) -> Self {
        Self { field, rest, is_shared: true, ..Self::default() }
    }

    pub(super) fn spread(except: KeySet) -> Self {
        Self { field: fields::ANY, except, is_spread: true, ..Self::default() }
    }
}

impl Terms {
    pub(super) fn new(fields: &Fields) -> Self {
        let none = (Frame::default(), Fact::of_source(Default::default(), Default::default()));
        Self {
            links: RefCell::new(IndexSet::from_iter([Link::default()])),
            contexts: RefCell::new(IndexSet::from_iter([none])),
            contents: RefCell::new(IndexSet::from_iter([Content::ANY])),
            schemas: RefCell::new(Schemas::new()),
            classes: fields.classes().map(|(_, class)| class).collect(),
        }
    }

    pub(super) fn content(&self, fact: Fact) -> Content {
        self.contents.borrow()[fact.content.index()]
    }

    pub(super) fn content_id(&self, content: Content) -> ContentId {
        ContentId::new(self.contents.borrow_mut().insert_full(content).0)
    }

    /// For [`Path::WHOLE`], a link with no name that leads to it again.
    pub(super) fn first(&self, path: Path) -> Link {
        self.links.borrow()[path.index()]
    }

    /// The path that starts with this link, unless it passes a limit.
    pub(super) fn push(&self, link: Link) -> Option<Path> {
        let repeats =
            self.links(link.rest).filter(|other| other.is_shared && other.field == link.field).count();
        let fits =
            self.links(link.rest).count() < MAX_LENGTH && (!link.is_shared || repeats < MAX_SHARED_REPEATS);
        fits.then(|| self.intern(link))
    }

    pub(super) fn rename(&self, path: Path, from: Field, to: Field) -> Path {
        if path == Path::WHOLE {
            return path;
        }
        let link = self.first(path);
        self.intern(Link {
            field: if link.field == from { to } else { link.field },
            rest: self.rename(link.rest, from, to),
            ..link
        })
    }

    pub(super) fn context(&self, frame: Frame, entry: Fact) -> Context {
        Context::new(self.contexts.borrow_mut().insert_full((frame, entry)).0)
    }

    pub(super) fn frame(&self, context: Context) -> Frame {
        self.contexts.borrow()[context.index()].0
    }

    /// The fact that the context starts with.
    pub(super) fn entry(&self, context: Context) -> Fact {
        self.contexts.borrow()[context.index()].1.in_context(context)
    }

    pub(super) fn links(&self, path: Path) -> impl Iterator<Item = Link> {
        let paths = std::iter::successors(Some(path), |&path| Some(self.first(path).rest));
        paths.take_while(|&path| path != Path::WHOLE).map(|path| self.first(path))
    }

    fn intern(&self, link: Link) -> Path {
        Path::new(self.links.borrow_mut().insert_full(link).0)
    }
}
