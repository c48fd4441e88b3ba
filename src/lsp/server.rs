//! The server's state, and what it does for each message.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crossbeam_channel::{at, never, select_biased};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as said, Notification as Said};
use lsp_types::request::{CodeActionRequest, Request as _, Shutdown};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, InitializeParams, LogMessageParams, MessageType,
    PublishDiagnosticsParams, ShowMessageParams, Uri, WorkspaceEdit,
};

use super::diagnostics::{Outcome, Suppressible};
use super::places::{path_of, uri_of};
use super::worker::Worker;
use super::{broken, suppression};
use crate::load::{Input, Language, folder_of, repository_of, spelled_out};
use crate::scan::Scanner;
use crate::text::{Error, Result, Source};

/// A scan starts once the typing has paused for this long. A save does not wait.
const PAUSE: Duration = Duration::from_millis(500);

pub(super) struct Server<'s> {
    connection: &'s Connection,
    settings: Scanner,
    worker: Worker,
    /// By its path as the editor spells it.
    folders: BTreeMap<PathBuf, Folder>,
    /// The open files, by canonical path.
    documents: BTreeMap<PathBuf, Document>,
    /// If the editor names no folder, each file's project is one.
    finds_folders: bool,
    is_shut_down: bool,
}

#[derive(Default)]
struct Folder {
    /// When it should be scanned next.
    due: Option<Instant>,
    shown: Outcome,
}

struct Document {
    uri: Uri,
    version: i32,
    text: String,
}

impl<'s> Server<'s> {
    pub(super) fn new(connection: &'s Connection, settings: Scanner, start: &InitializeParams) -> Self {
        #[expect(deprecated, reason = "some editors send nothing else")]
        let root =
            start.root_uri.iter().filter(|_| start.workspace_folders.as_ref().is_none_or(Vec::is_empty));
        let uris = start.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(root);
        let folders: BTreeMap<_, _> =
            uris.filter_map(path_of).map(|path| (path, Folder::due_now())).collect();
        let (worker, finds_folders) = (Worker::start(), folders.is_empty());
        Self {
            connection,
            settings,
            worker,
            folders,
            documents: BTreeMap::new(),
            finds_folders,
            is_shut_down: false,
        }
    }

    pub(super) fn run(mut self) -> Result<()> {
        loop {
            let next =
                self.folders.iter().filter_map(|(path, folder)| Some((folder.due?, path.clone()))).min();
            let next = next.filter(|_| self.worker.busy_with.is_none() && !self.is_shut_down);
            // Messages go first, so that no scan starts on text that is already old.
            select_biased! {
                recv(self.connection.receiver) -> message => match message.map_err(|_| broken("its input has ended"))? {
                    Message::Request(request) => self.answer(request),
                    Message::Notification(exit) if exit.method == said::Exit::METHOD => {
                        return self.is_shut_down.then_some(()).ok_or_else(|| broken("`exit` came before `shutdown`"));
                    }
                    Message::Notification(notification) => self.take_note(notification),
                    Message::Response(_) => {}
                },
                recv(self.worker.outcomes) -> outcome => self.finish(outcome.map_err(|_| Error::new("a scan has crashed"))?),
                recv(next.as_ref().map_or(never(), |&(due, _)| at(due))) -> _ => next.into_iter().for_each(|(_, path)| self.scan(path)),
            }
        }
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let refusal = |code: ErrorCode, cause: String| Response::new_err(id.clone(), code as i32, cause);
        let response = match method.as_str() {
            _ if self.is_shut_down => {
                refusal(ErrorCode::InvalidRequest, "the server has shut down".to_owned())
            }
            Shutdown::METHOD => {
                self.is_shut_down = true;
                self.worker.cancel();
                Response::new_ok(id, ())
            }
            CodeActionRequest::METHOD => match serde_json::from_value(params) {
                Ok(asked) => Response::new_ok(id, self.actions(&asked).unwrap_or_default()),
                Err(error) => refusal(ErrorCode::InvalidParams, error.to_string()),
            },
            _ => refusal(ErrorCode::MethodNotFound, format!("eosin does not offer `{method}`")),
        };
        self.send(response);
    }

    fn take_note(&mut self, notification: Notification) {
        fn read<N: Said>(notification: &Notification) -> Option<N::Params> {
            (notification.method == N::METHOD)
                .then(|| serde_json::from_value(notification.params.clone()).ok())?
        }
        if let Some(opened) = read::<said::DidOpenTextDocument>(&notification) {
            let item = opened.text_document;
            self.open(Document { uri: item.uri, version: item.version, text: item.text });
        } else if let Some(mut changed) = read::<said::DidChangeTextDocument>(&notification)
            && let Some((change, path)) =
                changed.content_changes.pop().zip(real_path(&changed.text_document.uri))
        {
            let (uri, version) = (changed.text_document.uri, changed.text_document.version);
            self.documents.insert(path.clone(), Document { uri, version, text: change.text });
            self.outdate(&path, PAUSE);
        } else if let Some(saved) = read::<said::DidSaveTextDocument>(&notification) {
            real_path(&saved.text_document.uri).inspect(|path| self.saved(path));
        } else if let Some(closed) = read::<said::DidCloseTextDocument>(&notification)
            && let Some((path, document)) =
                real_path(&closed.text_document.uri).and_then(|path| self.documents.remove_entry(&path))
            && !document.is_on_disk(&path)
        {
            self.outdate(&path, Duration::ZERO);
        } else if let Some(watched) = read::<said::DidChangeWatchedFiles>(&notification) {
            watched
                .changes
                .iter()
                .filter_map(|change| real_path(&change.uri))
                .for_each(|path| self.outdate(&path, PAUSE));
        } else if let Some(folders) = read::<said::DidChangeWorkspaceFolders>(&notification) {
            for path in folders.event.removed.iter().filter_map(|folder| path_of(&folder.uri)) {
                self.folders.remove(&path).inspect(|gone| {
                    gone.shown.files.iter().for_each(|(file, shown)| self.publish(file, &shown.name))
                });
            }
            let added = folders.event.added.iter().filter_map(|folder| path_of(&folder.uri));
            self.folders.extend(added.map(|path| (path, Folder::due_now())));
        }
    }

    fn open(&mut self, document: Document) {
        let Some(path) = real_path(&document.uri) else { return };
        let is_covered = self.folders.keys().any(|folder| path.starts_with(spelled_out(folder)));
        if self.finds_folders && !is_covered && Language::of(&path) == Some(Language::Js) {
            let folder = folder_of(&path);
            let package = || folder.ancestors().find(|above| above.join("package.json").is_file());
            let project = repository_of(&folder).or_else(package).unwrap_or(&path);
            self.folders.insert(project.to_owned(), Folder::due_now());
        }
        let is_scanned = |folder: &Folder| {
            folder
                .shown
                .files
                .get(&path)
                .is_none_or(|shown| shown.suppressible.iter().all(|one| document.is(&one.source)))
        };
        let is_news = !document.is_on_disk(&path) || !self.folders.values().all(is_scanned);
        self.documents.insert(path.clone(), document);
        if is_news {
            self.outdate(&path, Duration::ZERO);
        }
    }

    /// A scan that started after the last change has that text already.
    fn saved(&mut self, path: &Path) {
        let is_being_scanned =
            self.worker.busy_with.as_ref().is_some_and(|folder| path.starts_with(spelled_out(folder)));
        let is_a_script = self.documents.contains_key(path) && Language::of(path) == Some(Language::Js);
        if !(is_a_script && is_being_scanned && !self.worker.is_stale()) {
            self.outdate(path, Duration::ZERO);
        }
    }

    /// A file outside all folders may be a policy, or be imported, so it outdates them all.
    fn outdate(&mut self, file: &Path, delay: Duration) {
        let has_file = |folder: &PathBuf| file.starts_with(spelled_out(folder));
        let is_outside = !self.folders.keys().any(has_file);
        for (path, folder) in self.folders.iter_mut().filter(|(path, _)| is_outside || has_file(path)) {
            folder.due = Some(Instant::now() + delay);
            if self.worker.busy_with.as_ref() == Some(path) {
                self.worker.cancel();
            }
        }
    }

    fn scan(&mut self, path: PathBuf) {
        self.folders.entry(path.clone()).and_modify(|folder| folder.due = None);
        let mut scanner =
            Scanner { paths: vec![path], language: Some(Language::Js), ..self.settings.clone() };
        let scripts = self.documents.iter().filter(|(path, _)| Language::of(path) == Some(Language::Js));
        scanner.javascript.unsaved = scripts.map(|(path, open)| (path.clone(), open.text.clone())).collect();
        self.worker.scan(scanner);
    }

    fn finish(&mut self, outcome: Option<Outcome>) {
        let folder = self.worker.busy_with.take().and_then(|path| self.folders.get_mut(&path));
        let Some((folder, outcome)) = folder.zip(outcome).filter(|_| !self.worker.is_stale()) else {
            return self.log("A scan was cancelled, since its files had changed.".to_owned());
        };
        let before = std::mem::replace(&mut folder.shown, outcome);
        let files = before.files.iter().chain(&folder.shown.files);
        let files: BTreeMap<_, _> = files.map(|(file, shown)| (file.clone(), shown.name.clone())).collect();
        let (alerts, summary): (BTreeSet<_>, _) =
            (&folder.shown.alerts - &before.alerts, folder.shown.summary.clone());
        files.iter().for_each(|(file, name)| self.publish(file, name));
        for alert in alerts {
            self.say::<said::ShowMessage>(ShowMessageParams {
                typ: MessageType::WARNING,
                message: format!("eosin: {alert}"),
            });
        }
        self.log(summary);
    }

    /// One folder can lie inside another, and then both have the file.
    fn publish(&self, file: &Path, name: &Path) {
        let mut diagnostics = Vec::new();
        for shown in self.folders.values().filter_map(|folder| folder.shown.files.get(file)) {
            let new: Vec<_> =
                shown.diagnostics.iter().filter(|one| !diagnostics.contains(*one)).cloned().collect();
            diagnostics.extend(new);
        }
        let document = self.documents.get(file);
        if let Some(uri) = document.map(|open| open.uri.clone()).or_else(|| uri_of(name)) {
            let version = document.map(|open| open.version);
            self.say::<said::PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version });
        }
    }

    /// There are none once the text has changed, since the finding's place is then not known.
    fn actions(&self, asked: &CodeActionParams) -> Option<Vec<CodeAction>> {
        let path = real_path(&asked.text_document.uri)?;
        let (document, shown) = (
            self.documents.get(&path),
            self.folders.values().find_map(|folder| folder.shown.files.get(&path))?,
        );
        let is_wanted = |one: &&Suppressible| {
            let lines = one.line - 1..=shown.diagnostics[one.diagnostic].range.end.line;
            *lines.start() <= asked.range.end.line
                && asked.range.start.line <= *lines.end()
                && document.is_none_or(|open| open.is(&one.source))
        };
        let line_end = if document.is_some_and(|open| open.text.contains("\r\n")) { "\r\n" } else { "\n" };
        let action = |one: &Suppressible| CodeAction {
            title: format!("Accept this {} finding with a comment", one.rule),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![shown.diagnostics[one.diagnostic].clone()]),
            edit: Some(WorkspaceEdit::new(
                [(asked.text_document.uri.clone(), vec![suppression::edit(one, line_end)])].into(),
            )),
            ..CodeAction::default()
        };
        let wants_fixes =
            asked.context.only.as_ref().is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX));
        wants_fixes.then(|| shown.suppressible.iter().filter(is_wanted).map(action).collect())
    }

    fn log(&self, message: String) {
        self.say::<said::LogMessage>(LogMessageParams { typ: MessageType::INFO, message });
    }

    fn say<N: Said>(&self, parameters: N::Params) {
        self.send(Notification::new(N::METHOD.to_owned(), parameters));
    }

    /// If the editor is gone, the next read says so.
    fn send(&self, message: impl Into<Message>) {
        let _ = self.connection.sender.send(message.into());
    }
}

impl Folder {
    fn due_now() -> Self {
        Self { due: Some(Instant::now()), ..Self::default() }
    }
}

impl Document {
    /// Line ends and a byte-order mark make no difference.
    fn is(&self, source: &Source) -> bool {
        Source::new("", &self.text).is_ok_and(|own| own.text() == source.text())
    }

    fn is_on_disk(&self, path: &Path) -> bool {
        path.is_file() && Input::file(path).read(drop).is_ok_and(|source| self.is(&source))
    }
}

fn real_path(uri: &Uri) -> Option<PathBuf> {
    path_of(uri).map(|path| spelled_out(&path))
}
