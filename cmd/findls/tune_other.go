//go:build !linux

package main

// Only Linux lets a process tune these.

func growStdoutPipe()     {}
func preferHugePages(int) {}
