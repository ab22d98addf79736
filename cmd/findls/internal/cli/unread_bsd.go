//go:build unix && !linux

package cli

// fionread is the ioctl that counts the bytes waiting to be read. Package unix lacks it.
const fionread = 0x4004667f
