//! Writes a folder whole or not at all.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::SCRIPT;
use crate::{Error, Result};

/// What an appendix of any format may have in its folder.
const OWN: &str = "main.tex appendix.tex bounds.tex references.bib main.typ appendix.typ bounds.typ appendix.md \
    appendix.html figures inputs certificates proofs check.sh check_table.py";

fn failure(path: &Path, error: &io::Error) -> Error {
    Error::input(format!("cannot write the folder: {}", error.kind())).at(path.display())
}

fn exists(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

/// Where the draft is made: in the folder if that exists, and else beside it.
fn workplace(folder: &Path) -> &Path {
    if exists(folder) {
        return folder;
    }
    folder.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses a folder that cannot be written, or that holds files which may not be replaced.
pub(crate) fn check(folder: &Path, replace: bool) -> Result<()> {
    let mut listing = fs::read_dir(workplace(folder)).map_err(|error| failure(folder, &error))?;
    if exists(folder) && listing.next().is_some() && !replace {
        return Err(Error::input("the folder exists")
            .at(folder.display())
            .help("name a new folder, or add --force"));
    }
    let script = fs::read_to_string(folder.join(SCRIPT)).unwrap_or_default();
    match OWN.split(' ').map(|name| folder.join(name)).find(|path| exists(path)) {
        Some(path) if !script.contains("# Checks the results of this appendix.") => {
            Err(Error::input("this would be replaced, and belongs to no appendix")
                .at(path.display())
                .help("name a new folder"))
        }
        _ => Ok(()),
    }
}

/// Drafts the files, and then moves them into place.
pub(super) fn write(folder: &Path, files: &[(String, Vec<u8>)], replace: bool) -> Result<()> {
    check(folder, replace)?;
    let attempt = || {
        let scratch = tempfile::Builder::new().prefix(".errconst").tempdir_in(workplace(folder))?;
        let (draft, old) = (scratch.path().join("new"), scratch.path().join("old"));
        for (name, bytes) in files {
            let path = draft.join(name);
            fs::create_dir_all(path.parent().unwrap_or(&draft))?;
            fs::write(path, bytes)?;
        }
        #[cfg(unix)]
        fs::set_permissions(draft.join(SCRIPT), std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
        if !exists(folder) {
            return fs::rename(draft, folder);
        }
        fs::create_dir(&old)?;
        let moves = |from: &Path, to: &Path| -> Vec<[PathBuf; 2]> {
            OWN.split(' ')
                .map(|name| [from.join(name), to.join(name)])
                .filter(|[from, _]| exists(from))
                .collect()
        };
        let moves = [moves(folder, &old), moves(&draft, folder)].concat();
        for (done, [from, to]) in moves.iter().enumerate() {
            if let Err(error) = fs::rename(from, to) {
                // If even the way back is barred, the old files must outlive the scratch folder.
                if moves[..done].iter().rev().try_for_each(|[from, to]| fs::rename(to, from)).is_err() {
                    drop(scratch.keep());
                }
                return Err(error);
            }
        }
        Ok(())
    };
    attempt().map_err(|error| failure(folder, &error))
}
