using System.Net;
using System.Text.Json.Nodes;
using Retention.Contracts.Api;

namespace Retention.Platform.Tests.Fleet;

/// <summary>Tests that start many processes take the machine in turn.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class WholeMachine;

internal static class FleetCalls
{
    /// <summary>The status, once the Gateway can give it and it is as wanted.</summary>
    public static async Task<PlatformStatus> StatusAsync(this ApiCaller api, Func<PlatformStatus, bool> wanted) =>
        (
            await Until.ValueAsync(
                () => api.SendAsync(HttpMethod.Get, "status"),
                reply => reply.Status == HttpStatusCode.OK && wanted(reply.As<PlatformStatus>())
            )
        ).As<PlatformStatus>();

    /// <summary>Waits until a process's readiness has the given HTTP status and word.</summary>
    public static Task ReportsAsync(this FleetMember member, HttpStatusCode code, string status) =>
        Until.ValueAsync(
            () => new ApiCaller(member.Url, null).SendAsync(HttpMethod.Get, "/health/ready"),
            reply => reply.Status == code && (string?)JsonNode.Parse(reply.Body)!["status"] == status
        );

    public static Task AllReadyAsync(this RunningFleet fleet) =>
        Task.WhenAll(fleet.Members.Select(member => member.ReportsAsync(HttpStatusCode.OK, "ready")));

    public static async Task<List<RunSummary>> AllRunsAsync(this ApiCaller api)
    {
        var page = await api.GetAsync<RunPage>("runs?limit=1000");
        List<RunSummary> runs = [.. page.Runs];
        while (page.Next is not null)
            runs.AddRange((page = await api.GetAsync<RunPage>($"runs?limit=1000&after={page.Next}")).Runs);
        return runs;
    }
}
