namespace RdfDedup.Interfaces.Errors;

/// <summary>Work that may outlast a call goes on in its grain, which answers "still loading" in time; the caller asks again.</summary>
internal static class Patience
{
    /// <summary>Well under the response timeout, even for a call that waits on another.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);

    public static async Task WaitAsync(Task work, string what)
    {
        await work.WaitAsync(LongestWait)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        await (!work.IsCompleted ? throw new EngineException(ErrorKind.Loading, $"{what} is still loading. Retry.")
            : work.IsCanceled ? throw new EngineException(ErrorKind.Unavailable, $"{what} is moving to another silo. Retry.")
            : work);
    }

    public static async Task<T> WaitAsync<T>(Task<T> work, string what)
    {
        await WaitAsync((Task)work, what);
        return await work;
    }

    public static async Task<T> UntilLoadedAsync<T>(Func<Task<T>> call)
    {
        while (true)
        {
            try
            {
                return await call();
            }
            catch (EngineException e) when (e.Kind == ErrorKind.Loading)
            {
                // The grain has done the waiting.
            }
        }
    }

    /// <summary>Whether a call that failed in this way may succeed if it is made again.</summary>
    public static bool IsTransient(Exception failure) =>
        failure is EngineException { IsTransient: true } or OrleansException or TimeoutException or EnumerationAbortedException;
}
