using System.Text.Json;
using Retention.Science.Analysis;

namespace Retention.Cli.Tests.Analyze;

/// <summary>What <c>analyze --json</c> prints.</summary>
internal sealed record Printed(IReadOnlyList<RunReport> Runs, JsonElement Refused);
