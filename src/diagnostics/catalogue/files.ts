import type { Entry } from '../entry.ts';

export const files = {
  HIRA_BAD_ENCODING: {
    when: 'A file that is read as text is neither UTF-8 nor UTF-16.',
    message: 'Cannot read {file} as text: {cause}.',
    remedy: 'Save the file as UTF-8. A module can read any other data with readBytes.',
  },
  HIRA_GLOB_TOO_LARGE: {
    when: 'The braces of a glob multiply to more than 256 alternatives.',
    message: 'The glob "{pattern}" has more than {limit} alternatives.',
    remedy: 'Use a wildcard, or split it into several globs.',
  },
  HIRA_FILE_CONFLICT: {
    when: 'Two calls want one generated file or asset, and cannot share it.',
    message: '"{path}" is wanted twice: {first} calls {firstUse}, and {second} calls {secondUse}.',
    remedy: 'Give each its own path. To share a file, have all modules add lines, or all use mergeJson.',
  },
  HIRA_JSON_CONFLICT: {
    when: 'Two calls of `mergeJson` give one key different values.',
    message: 'In "{path}", {first} sets "{key}" to {firstValue}, and {second} sets it to {secondValue}.',
    remedy: 'Make the values agree, or use different keys. Objects are merged, but arrays are not.',
  },
  HIRA_NAME_CONFLICT: {
    when: 'Two generated files or assets could not both exist on every file system.',
    message: '{first} makes "{firstPath}" and {second} makes "{secondPath}", but {reason}.',
    remedy: 'Rename one of them.',
  },
  HIRA_FILE_EDITED: {
    when: 'A generated file is no longer as hira wrote it.',
    message: '{file} was edited after hira generated it, so hira will not overwrite it.',
    remedy:
      'Move what you want to keep into a module or a file of your own. Then delete the file and build again. If a formatter changed it, have the formatter ignore it.',
  },
  HIRA_FILE_IN_THE_WAY: {
    when: 'Something that hira did not write is where a generated file or its folder belongs.',
    message: '{file} is in the way of a generated file, and hira did not write it.',
    remedy: 'Move or delete it, or generate the file elsewhere, and build again.',
  },
  HIRA_LINK_IN_THE_WAY: {
    when: 'A symbolic link is where a generated file or its folder belongs.',
    message: '{file} is a symbolic link, and hira does not write through links.',
    remedy: 'Remove the link, or set "outDir" or "dts" to the real place.',
  },
  HIRA_EDITED_FILE_LEFT: {
    when: 'No module generates a file any more, but it was edited.',
    message: 'No module generates {file} any more. It was edited, so hira has left it.',
    remedy: 'Delete it if you do not need it.',
    severity: 'warning',
  },
  HIRA_FILE_SET_ASIDE: {
    when: 'No module generates a file that the record lists, and no build in this checkout has generated it.',
    message: 'The record lists {file}, but no module generates it. hira has moved it to {copy}.',
    remedy: 'If the file is your own, move it back. Otherwise there is nothing to do.',
    severity: 'warning',
  },
  HIRA_COPIES_ELSEWHERE: {
    when: 'A build replaces or removes files that only the record vouches for, and `cacheDir` cannot take their copies.',
    message: 'Cannot write to {cacheDir}, so the copies of the earlier generated files are in {folder}.',
    remedy: 'Make that cache folder writable, or set "cacheDir" in hira.json to one that is.',
    severity: 'warning',
  },
  HIRA_RECORD_ENTRY_IGNORED: {
    when: 'The record lists a path that hira could not have written.',
    message: '{file} lists {path}, which hira cannot have written: {reason}. The entry is ignored.',
    remedy: 'Look at who changed the record. A build writes it afresh.',
    severity: 'warning',
  },
  HIRA_BAD_RECORD: {
    when: 'The record of generated files is damaged.',
    message: '{file} is not a record that hira can read.',
    remedy:
      'Restore it from version control. Or delete it, with the generated files beside it, and build again.',
  },
  HIRA_RECORD_TOO_NEW: {
    when: 'A newer hira wrote the record of generated files.',
    message: '{file} has format version {version}, and this hira reads version {known}.',
    remedy: 'Update hira. Or delete the record, with the generated files beside it, and build again.',
  },
  HIRA_CANNOT_WRITE: {
    when: 'The system refuses to read or write a generated file, as on a full disk.',
    message: 'Cannot update {file}: {reason}.',
    remedy: 'Free some space or correct the permissions, and build again. No file is half written.',
  },
  HIRA_OUT_DIR_BUSY: {
    when: 'Other builds keep `outDir` locked for a minute.',
    message: 'Other builds have been writing to {outDir} for {seconds} seconds.',
    remedy: 'Let them end, and build again.',
  },
} as const satisfies Record<string, Entry>;
