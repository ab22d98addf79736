//go:build !linux

package main

// These settings exist only on Linux.

func growStdoutPipe()     {}
func preferHugePages(int) {}
