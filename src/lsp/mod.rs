//! The language server: it scans the editor's folders in the background, and shows the findings as diagnostics.

mod diagnostics;
mod places;
mod server;
mod suppression;
mod worker;

use lsp_server::Connection;
use lsp_types::{
    CodeActionKind, CodeActionOptions, InitializeParams, InitializeResult, OneOf, ServerCapabilities,
    ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions, WorkspaceFoldersServerCapabilities,
    WorkspaceServerCapabilities,
};

use self::server::Server;
use crate::scan::Scanner;
use crate::text::{Error, Result};

/// Each folder is scanned with these settings.
pub(crate) fn serve(settings: Scanner) -> Result<()> {
    let (connection, threads) = Connection::stdio();
    let served = start(&connection).and_then(|folders| Server::new(&connection, settings, &folders).run());
    drop(connection);
    // After an error the reader may still be waiting for input, so it is not joined.
    served.and_then(|()| threads.join().map_err(broken))
}

fn start(connection: &Connection) -> Result<InitializeParams> {
    let (id, parameters) = connection.initialize_start().map_err(broken)?;
    let parameters = serde_json::from_value(parameters).map_err(broken)?;
    let server_info =
        ServerInfo { name: "eosin".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
    let result = InitializeResult { capabilities: capabilities(), server_info: Some(server_info) };
    connection.initialize_finish(id, serde_json::json!(result)).map_err(broken)?;
    Ok(parameters)
}

fn capabilities() -> ServerCapabilities {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    let actions =
        CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    ServerCapabilities {
        text_document_sync: Some(synchronisation.into()),
        code_action_provider: Some(actions.into()),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: None,
        }),
        ..Default::default()
    }
}

fn broken(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the language server cannot talk with the editor: {cause}"))
        .with_hint("`eosin lsp` is for an editor to start. To scan in a terminal, run `eosin taint`")
}
