//go:build !amd64

package board

var nativeKernels map[string]Kernel
