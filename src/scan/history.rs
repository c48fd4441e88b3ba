//! An earlier revision of a project, from git. It changes nothing in the repository.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::load::{folder_of, repository_of, spelled_out};
use crate::text::{Error, MAX_SOURCE_BYTES, Result};

/// A hook of git has these set for its own repository, often as relative paths.
const SETTINGS_OF_A_HOOK: [&str; 4] = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX"];
const LINK: &str = "120000";
const SUBMODULE: &str = "160000";

/// The last commit that the current branch has in common with the one that was named.
pub(super) struct Revision {
    pub(super) name: String,
    root: PathBuf,
    commit: String,
}

/// The files of a revision, in a folder that goes when this is dropped.
pub(super) struct Copy {
    _folder: TempDir,
    root: PathBuf,
    original: PathBuf,
}

/// From a file's path in the revision to its path now.
pub(super) type Renamed = BTreeMap<String, String>;

impl Revision {
    /// `None` for `HEAD` before the first commit.
    pub(super) fn find(name: &str, paths: &[PathBuf]) -> Result<Option<Self>> {
        let folder = folder_of(&paths[0]);
        let is_inside = |root: &&Path| {
            paths.iter().all(|path| path.as_os_str() != "-" && spelled_out(path).starts_with(root))
        };
        let root = repository_of(&folder).filter(is_inside).ok_or_else(|| {
            Error::new("`--since` compares with git, and what you scan does not lie in one git repository")
        })?;
        let commit_of = |name: &str| {
            git(
                root,
                &["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{name}^{{commit}}")],
            )
        };
        // This also shows whether git can be run here at all.
        let is_shallow = git(root, &["rev-parse", "--is-shallow-repository"])?.trim() == "true";
        let hint = match is_shallow {
            true => {
                "this clone is shallow: run `git fetch --unshallow`, or set `fetch-depth: 0` in GitHub Actions"
            }
            false => "`git branch --all` lists the branches",
        };
        let named = match commit_of(name) {
            Ok(commit) => commit,
            Err(_) if name == "HEAD" => return Ok(None),
            Err(_) => {
                return Err(Error::new(format!("git does not know the revision `{name}`")).with_hint(hint));
            }
        };
        let common = git(root, &["merge-base", named.trim(), "HEAD"]).map_err(|_| {
            Error::new(format!("`{name}` and the current branch have no commit in common")).with_hint(hint)
        })?;
        Ok(Some(Self { name: name.to_owned(), root: root.to_owned(), commit: common.trim().to_owned() }))
    }

    pub(super) fn root(&self) -> &Path {
        &self.root
    }

    pub(super) fn renamed(&self) -> Result<Renamed> {
        let flags =
            ["diff-index", "--find-renames", "--diff-filter=R", "--name-status", "-z", &self.commit, "--"];
        let listed = git(&self.root, &flags)?;
        let parts: Vec<_> = listed.split('\0').collect();
        Ok(parts.chunks_exact(3).map(|row| (row[1].to_owned(), row[2].to_owned())).collect())
    }

    pub(super) fn copy(&self) -> Result<Copy> {
        let copy = || {
            let folder = TempDir::new()?;
            // A package can be known by the name of its folder.
            let root =
                folder.path().canonicalize()?.join(self.root.file_name().unwrap_or("project".as_ref()));
            let mut links = Vec::new();
            write_tree(&self.root, &self.commit, &root, &mut links)?;
            // They come last, so that no file is written through one.
            links.iter().try_for_each(|(link, target)| make_link(target, link))?;
            Ok(Copy { _folder: folder, root, original: self.root.clone() })
        };
        copy().map_err(|error: io::Error| {
            Error::new(format!("cannot copy the files of `{}`: {error}", self.name))
        })
    }
}

impl Copy {
    pub(super) fn root(&self) -> &Path {
        &self.root
    }

    /// Where a path of today lies in the copy. One outside the repository stays as it is.
    pub(super) fn path_of(&self, path: &Path, renamed: &Renamed) -> PathBuf {
        let path = spelled_out(path);
        let Ok(inside) = path.strip_prefix(&self.original) else { return path };
        let old = renamed.iter().find(|(_, new)| Path::new(new) == inside).map(|(old, _)| Path::new(old));
        self.root.join(old.unwrap_or(inside))
    }
}

/// It takes the stored bytes, so no filter or hook of the repository runs.
fn write_tree(
    repository: &Path,
    commit: &str,
    root: &Path,
    links: &mut Vec<(PathBuf, String)>,
) -> io::Result<()> {
    fs::create_dir_all(root.join(".git"))?;
    let listed = git(repository, &["ls-tree", "-r", "-z", commit])
        .map_err(|error| io::Error::other(error.message()))?;
    let (mut files, mut objects) = (Vec::new(), tempfile::tempfile()?);
    for (facts, path) in listed.split('\0').filter_map(|row| row.split_once('\t')) {
        let [mode, _, object] = facts.split(' ').collect::<Vec<_>>()[..] else { continue };
        if !Path::new(path).components().all(|part| matches!(part, Component::Normal(name) if name != ".git"))
        {
            continue;
        }
        if mode != SUBMODULE {
            writeln!(objects, "{object}")?;
            files.push((root.join(path), mode == LINK));
        } else if repository.join(path).join(".git").exists() {
            write_tree(&repository.join(path), object, &root.join(path), links)?;
        }
    }
    objects.rewind()?;
    let mut reading =
        command(repository, &["cat-file", "--batch"]).stdin(objects).stdout(Stdio::piped()).spawn()?;
    let mut contents = BufReader::new(reading.stdout.take().expect("it is piped"));
    let written =
        files.into_iter().try_for_each(|(path, is_link)| write_object(&mut contents, path, is_link, links));
    drop(contents);
    reading.wait().and(written)
}

/// Each is a line that ends with its size, then its bytes, and a line end.
fn write_object(
    contents: &mut impl BufRead,
    path: PathBuf,
    is_link: bool,
    links: &mut Vec<(PathBuf, String)>,
) -> io::Result<()> {
    let mut heading = String::new();
    contents.read_line(&mut heading)?;
    let size = heading.split_whitespace().nth(2).and_then(|size| size.parse::<u64>().ok());
    let size = size.ok_or_else(|| io::Error::other(format!("git answers `{}`", heading.trim())))?;
    fs::create_dir_all(path.parent().unwrap_or(&path))?;
    let mut content = contents.take(size);
    if is_link {
        let mut target = Vec::new();
        content.read_to_end(&mut target)?;
        links.push((path, String::from_utf8_lossy(&target).into_owned()));
    } else if size <= MAX_SOURCE_BYTES as u64 {
        io::copy(&mut content, &mut File::create(path)?)?;
    }
    io::copy(&mut content, &mut io::sink())?;
    contents.read_exact(&mut [0])
}

#[cfg(unix)]
fn make_link(target: &str, link: &Path) -> io::Result<()> {
    let is_plain = link.parent().is_some_and(|folder| folder.canonicalize().is_ok_and(|real| real == folder));
    if is_plain { std::os::unix::fs::symlink(target, link) } else { Ok(()) }
}

/// As git does where there are no links.
#[cfg(not(unix))]
fn make_link(target: &str, link: &Path) -> io::Result<()> {
    fs::write(link, target)
}

fn git(repository: &Path, arguments: &[&str]) -> Result<String> {
    let ran = command(repository, arguments).stderr(Stdio::piped()).output();
    let ran = ran.map_err(|error| Error::new(format!("`--since` cannot run `git`: {error}")))?;
    if !ran.status.success() {
        let cause = String::from_utf8_lossy(&ran.stderr);
        return Err(Error::new(format!(
            "`git {}` has failed: {}",
            arguments[0],
            cause.lines().next().unwrap_or_default()
        )));
    }
    Ok(String::from_utf8_lossy(&ran.stdout).into_owned())
}

fn command(repository: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.current_dir(repository).args(["-c", "core.fsmonitor=false"]).args(arguments);
    command.stdin(Stdio::null()).stderr(Stdio::null());
    SETTINGS_OF_A_HOOK.iter().for_each(|name| _ = command.env_remove(name));
    command
}
