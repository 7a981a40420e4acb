using System.Globalization;
using System.Net;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace RdfDedup.Silo.Http.Guarding;

/// <summary>Marks a route whose body may be as large as <see cref="HttpOptions.MaxBodyBytes"/>.</summary>
internal sealed record TakesUploads;

/// <summary>Limits how often each caller asks, how large a body is, and how much of all bodies is in memory at once.</summary>
internal sealed class Throttle(HttpOptions options) : IDisposable
{
    /// <summary>Enough for any query, and all that a read-only key can make the server hold.</summary>
    private const int QueryBytes = 1 << 20;

    /// <summary>The budget is counted in shares of the largest upload: two of those fit, or 64 small ones.</summary>
    private const int SharesOfLargest = 32;

    private const int BurstSeconds = 2;

    private readonly ConcurrencyLimiter _uploads = new(new() { PermitLimit = 2 * SharesOfLargest, QueueLimit = 32 * SharesOfLargest });

    private readonly PartitionedRateLimiter<(int Key, IPAddress? Address)> _rates =
        PartitionedRateLimiter.Create(((int, IPAddress?) caller) => RateLimitPartition.GetTokenBucketLimiter(caller, _ => new()
        {
            TokenLimit = BurstSeconds * options.RequestsPerSecond,
            TokensPerPeriod = options.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        }));

    public static long BodyLimit(HttpContext context) =>
        context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize ?? QueryBytes;

    public static ProblemException TooLarge(HttpContext context) => new(Problem.TooLarge, string.Create(
        CultureInfo.InvariantCulture,
        $"The body is over this route's limit of {BodyLimit(context):N0} bytes. "
        + $"Send it in parts{(IsUpload(context) ? $", compress it, or raise {HttpOptions.Section}:MaxBodyBytes" : "")}."));

    public void CheckRate(Grant grant, IPAddress? address)
    {
        using RateLimitLease? lease = options.RequestsPerSecond == 0
            ? null
            : _rates.AttemptAcquire((grant.Key, grant.Key < 0 ? address : null));
        if (lease is { IsAcquired: false })
        {
            throw new ProblemException(
                Problem.TooManyRequests,
                $"The limit is {options.RequestsPerSecond} requests a second. "
                + $"Slow down, or raise {HttpOptions.Section}:RequestsPerSecond.");
        }
    }

    public async Task WithBodyLimitAsync(HttpContext context, RequestDelegate next)
    {
        long limit = IsUpload(context) ? options.MaxBodyBytes : Math.Min(QueryBytes, options.MaxBodyBytes);
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        long size = context.Request.ContentLength ?? limit;
        if (size > limit)
        {
            throw TooLarge(context);
        }

        using RateLimitLease? lease = IsUpload(context)
            ? await _uploads.AcquireAsync((int)Math.Max(1, size * SharesOfLargest / limit), context.RequestAborted)
            : null;
        await (lease is { IsAcquired: false }
            ? throw new ProblemException(Problem.Busy, "Too many uploads are waiting. Retry shortly.")
            : next(context));
    }

    public void Dispose()
    {
        _uploads.Dispose();
        _rates.Dispose();
    }

    private static bool IsUpload(HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<TakesUploads>() is not null;
}
