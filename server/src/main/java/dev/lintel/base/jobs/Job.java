package dev.lintel.base.jobs;

import java.time.Duration;

/** Work that every serving node repeats. Declare one as a bean; it must be safe to run at once. */
public record Job(String name, Duration interval, Runnable work) {}
