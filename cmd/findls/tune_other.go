//go:build !linux

package main

func widenPipe()          {}
func preferHugePages(int) {}
