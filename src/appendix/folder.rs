//! Writes a folder whole or not at all.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::SCRIPT;
use crate::{Error, Result};

/// The script ends with one such line for each file, by which a later run knows what it may replace.
const LISTED: &str = "# errconst wrote ";

pub(super) fn listing<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.map(|name| format!("{LISTED}{name}\n")).collect()
}

fn failure(path: &Path, error: &io::Error) -> Error {
    Error::input(format!("cannot write the folder: {error}")).at(path.display())
}

fn exists(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

fn is_folder(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok_and(|found| found.is_dir())
}

/// Where the draft is made: in the folder if that exists, and else beside it.
fn workplace(folder: &Path) -> &Path {
    if exists(folder) {
        return folder;
    }
    folder.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses a folder that cannot be written, or that holds anything unless it may.
pub(crate) fn check(folder: &Path, replace: bool) -> Result<()> {
    let mut entries = fs::read_dir(workplace(folder)).map_err(|error| failure(folder, &error))?;
    if exists(folder) && entries.next().is_some() && !replace {
        return Err(Error::input("the folder exists")
            .at(folder.display())
            .help("name a new folder, or add --force"));
    }
    Ok(())
}

/// The files of an earlier appendix. The folder may be somebody else's, so none may lie outside it.
fn earlier(folder: &Path) -> Vec<PathBuf> {
    let is_inside = |name: &&str| match Path::new(name).components().collect::<Vec<_>>()[..] {
        [Component::Normal(_)] => true,
        [Component::Normal(parent), Component::Normal(_)] => is_folder(&folder.join(parent)),
        _ => false,
    };
    let script = fs::read_to_string(folder.join(SCRIPT)).unwrap_or_default();
    let names = script.lines().filter_map(|line| line.strip_prefix(LISTED)).filter(is_inside);
    names.map(|name| folder.join(name)).filter(|path| exists(path) && !is_folder(path)).collect()
}

fn parent(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn draft(folder: &Path, files: &[(String, Vec<u8>)]) -> io::Result<()> {
    for (name, bytes) in files {
        let path = folder.join(name);
        fs::create_dir_all(parent(&path))?;
        fs::write(path, bytes)?;
    }
    #[cfg(unix)]
    fs::set_permissions(folder.join(SCRIPT), std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    Ok(())
}

fn shift([from, to]: &[PathBuf; 2]) -> Result<()> {
    if exists(to) {
        return Err(Error::input("this would be replaced, and belongs to no earlier appendix")
            .at(to.display())
            .help("move it away, or name a new folder"));
    }
    fs::create_dir_all(parent(to)).and_then(|()| fs::rename(from, to)).map_err(|error| failure(to, &error))
}

/// Drafts the files, and then moves them into place.
pub(super) fn write(folder: &Path, files: &[(String, Vec<u8>)], replace: bool) -> Result<()> {
    check(folder, replace)?;
    let scratch = tempfile::Builder::new().prefix(".errconst").tempdir_in(workplace(folder));
    let scratch = scratch.map_err(|error| failure(folder, &error.kind().into()))?;
    let new = scratch.path().join("new");
    draft(&new, files).map_err(|error| failure(folder, &error))?;
    if !exists(folder) {
        return shift(&[new, folder.into()]);
    }
    let old = earlier(folder);
    let away = old.iter().zip(0..).map(|(path, n)| [path.clone(), scratch.path().join(format!("old-{n}"))]);
    let moves: Vec<_> =
        away.chain(files.iter().map(|(name, _)| [new.join(name), folder.join(name)])).collect();
    let missing: Vec<_> = moves.iter().map(|[_, to]| parent(to)).filter(|path| !exists(path)).collect();
    // `remove_dir` leaves a folder that holds anything.
    let tidy = |path: &Path| drop(fs::remove_dir(path));
    for (done, step) in moves.iter().enumerate() {
        if let Err(error) = shift(step) {
            if moves[..done].iter().rev().try_for_each(|[from, to]| fs::rename(to, from)).is_err() {
                return Err(error.detail(format!("the old files are in {}", scratch.keep().display())));
            }
            missing.into_iter().for_each(tidy);
            return Err(error);
        }
    }
    old.iter().map(|path| parent(path)).for_each(tidy);
    Ok(())
}
