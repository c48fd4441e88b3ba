//! As much of an editor as the tests and the benchmark need.

use std::collections::BTreeMap;
use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

pub struct Client {
    pub server: Child,
    output: BufReader<ChildStdout>,
    /// By URI, the last that were published.
    pub diagnostics: BTreeMap<String, Vec<Value>>,
    pub alerts: Vec<String>,
    pub cancelled_scans: usize,
    version: i32,
}

pub fn uri(path: &Path) -> String {
    let path = path.to_str().unwrap().replace('\\', "/").replace(' ', "%20");
    format!("file:///{}", path.trim_start_matches('/'))
}

impl Client {
    pub fn start(mut eosin: Command, root: Option<&Path>) -> Self {
        let mut server = eosin.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut client = Self {
            server,
            output,
            diagnostics: BTreeMap::new(),
            alerts: Vec::new(),
            cancelled_scans: 0,
            version: 0,
        };
        client.ask("initialize", json!({"capabilities": {}, "rootUri": root.map(uri)})).unwrap();
        client.tell("initialized", json!({}));
        client
    }

    pub fn open(&mut self, file: &Path, text: &str) {
        let document = json!({"uri": uri(file), "languageId": "javascript", "version": 0, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, file: &Path, text: &str) {
        self.version += 1;
        let document = json!({"uri": uri(file), "version": self.version});
        self.tell(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"text": text}]}),
        );
    }

    /// For `didSave` and `didClose`.
    pub fn tell_of(&mut self, what: &str, file: &Path) {
        self.tell(&format!("textDocument/{what}"), json!({"textDocument": {"uri": uri(file)}}));
    }

    pub fn tell(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.to_owned(), parameters).into());
    }

    /// An error is its code.
    pub fn ask(&mut self, method: &str, parameters: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.to_owned(), parameters).into());
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.map_err(|error| error.code);
            }
        }
    }

    /// Waits for the end of the next scan that is not cancelled, and gives its summary.
    pub fn scanned(&mut self) -> String {
        loop {
            match self.receive() {
                Message::Notification(said) if said.method == "window/logMessage" => {
                    let summary = said.params["message"].as_str().unwrap();
                    if !summary.contains("cancelled") {
                        return summary.to_owned();
                    }
                    self.cancelled_scans += 1;
                }
                _ => {}
            }
        }
    }

    pub fn stop(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Message {
        let message = Message::read(&mut self.output).unwrap().expect("the server has ended");
        if let Message::Notification(Notification { method, params }) = &message {
            let text = |key: &str| params[key].as_str().unwrap().to_owned();
            match method.as_str() {
                "window/showMessage" => self.alerts.push(text("message")),
                "textDocument/publishDiagnostics" => {
                    _ = self
                        .diagnostics
                        .insert(text("uri"), params["diagnostics"].as_array().unwrap().clone())
                }
                _ => {}
            }
        }
        message
    }
}
