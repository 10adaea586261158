// Takes away what Node 21 and Node 22 before 22.3 lack. The tour still needs it.
globalThis.hiddenGetBuiltinModule = process.getBuiltinModule;
delete process.getBuiltinModule;
