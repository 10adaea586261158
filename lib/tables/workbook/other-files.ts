// Files that start as a workbook does, and are not read. Each text continues a sentence that starts with the file.

const SAVE_AS = 'save it as .xlsx or CSV';

/** For Microsoft's older container, which also wraps an encrypted .xlsx. Its streams are named in UTF-16. */
export function describeCompoundFile(bytes: Buffer): string {
  const hasStream = (name: string): boolean => bytes.includes(`${name}\0`, 0, 'utf16le');
  if (hasStream('EncryptedPackage')) return 'is an encrypted workbook or document; save a copy without the password';
  if (hasStream('Workbook') || hasStream('Book')) return `is a workbook of Excel 97 to 2003 (.xls); ${SAVE_AS}`;
  return `is an old Office document, or a damaged .xls workbook; ${SAVE_AS}`;
}

/** For a zip archive with these entries, none of which is a workbook's XML. */
export function describeArchive(names: readonly string[]): string {
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  if (has(/^xl\/workbook\.bin$/)) return `is a binary workbook (.xlsb); ${SAVE_AS}`;
  if (has(/^content\.xml$/) && has(/^mimetype$/)) return `is an OpenDocument file, such as .ods; ${SAVE_AS}`;
  if (has(/^Index\/.*\.iwa$/)) return `is a document of Apple's Numbers or its like; ${SAVE_AS}`;
  if (has(/^word\//)) return 'is a Word document, not a workbook';
  if (has(/^ppt\//)) return 'is a PowerPoint presentation, not a workbook';
  if (has(/^xl\//)) return 'is a damaged workbook: it lacks its list of sheets';
  return 'is a zip archive, not a workbook; unpack it first';
}
