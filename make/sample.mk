# The SDL2 + Vulkan sample.
