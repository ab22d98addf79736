package roots

// IgnoresCase lets a test pretend that a folder ignores case.
var IgnoresCase = &ignoresCase
