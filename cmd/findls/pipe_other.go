//go:build !linux

package main

func widenPipe() {}
