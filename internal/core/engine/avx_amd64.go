package engine

import _ "echino/internal/core/kernel/avx" // speeds up the kernel, where the processor allows
