using System.CommandLine;
using System.Text.Json;
using Retention.Cli.Terminal;
using Retention.Contracts.Batches;
using Retention.Science;

namespace Retention.Cli.Remote.Batches;

/// <summary>Shows where a batch stands, if asked after following it to its end.</summary>
internal static class BatchFollower
{
    private const int ProblemsShown = 100;
    private const int RunsShown = 3;

    // A batch outlives a restart of the server, and so should the wait for it.
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    public static Option<bool> WaitOption() =>
        new("--wait") { Description = "Show progress until the batch ends or is paused. Ctrl-C leaves it running." };

    /// <summary>Gives the exit code: 1 if a batch that was waited for has failed runs, or did not complete.</summary>
    /// <param name="more">Further fields for the JSON document.</param>
    public static async Task<int> ShowAsync(
        ApiClient api,
        BatchView batch,
        bool wait,
        bool asJson,
        CancellationToken cancellationToken,
        object? more = null
    )
    {
        if (wait)
            batch = await FollowAsync(api, batch, cancellationToken);
        var problems =
            batch.Failed + batch.Skipped == 0
                ? new([], false)
                : await BatchArgument.ProblemsAsync(api, batch.Id, ProblemsShown, cancellationToken);
        if (asJson)
        {
            Print.Json(
                new[] { batch, new { Problems = problems.Items }, more }
                    .OfType<object>()
                    .SelectMany(part => JsonSerializer.SerializeToElement(part, ResultJson.Options).EnumerateObject())
                    .ToDictionary(field => field.Name, field => field.Value)
            );
        }
        else
        {
            BatchText.Summary(batch);
            if (batch is { IsBusy: false, Changed: > 0 })
                await BatchText.DifferencesAsync(api, batch.Id, null, RunsShown, cancellationToken);
            BatchText.NextSteps(batch);
        }
        BatchText.Problems(batch.Id, problems);
        return wait && (batch.Failed > 0 || batch.Status != BatchStatus.Complete) ? Exit.Refused : Exit.Success;
    }

    private static async Task<BatchView> FollowAsync(
        ApiClient api,
        BatchView batch,
        CancellationToken cancellationToken
    )
    {
        var heard = Environment.TickCount64;
        var width = 0;
        while (batch.IsBusy)
        {
            try
            {
                batch = await api.GetAsync<BatchView>($"batches/{batch.Id}?wait=true", cancellationToken);
                heard = Environment.TickCount64;
            }
            catch (ApiException away)
                when (!away.IsAboutRequest && away.Status != System.Net.HttpStatusCode.Unauthorized)
            {
                if (Environment.TickCount64 - heard > Timeout.TotalMilliseconds)
                    throw new ApiException(
                        away.Status,
                        $"{away.Message} The batch goes on when the server is back: "
                            + $"retention batch show {batch.Id} --wait"
                    );
                await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
            }
            if (Console.IsErrorRedirected)
                continue;
            var line = batch.IsBusy ? BatchText.Progress(batch) : "";
            Console.Error.Write($"\r{line.PadRight(width)}\r");
            width = line.Length;
        }
        return batch;
    }
}
