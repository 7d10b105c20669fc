using Retention.Cli.Server;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Retention.Platform.Tests.Fleet;

public sealed class ComposeTests
{
    [Fact]
    public void Compose_runs_every_role_publishes_on_loopback_only_and_has_no_default_secret()
    {
        var text = File.ReadAllText(Path.Combine(Checkout.Root, "docker-compose.yml"));
        var services = new DeserializerBuilder()
            .WithNamingConvention(YamlDotNet.Serialization.NamingConventions.CamelCaseNamingConvention.Instance)
            .IgnoreUnmatchedProperties()
            .Build()
            .Deserialize<Compose>(new MergingParser(new Parser(new StringReader(text))))
            .Services;

        Assert.Equal(
            Roles.All().Select(service => service.Role).Order(),
            services
                .Values.Where(service => service.Command is ["--role", _])
                .Select(service => service.Command[1])
                .Order()
        );
        Assert.Equal(
            ["collector", "gateway"],
            services.Where(service => service.Value.Ports.Length > 0).Select(service => service.Key).Order()
        );
        Assert.All(services.Values.SelectMany(service => service.Ports), port => Assert.StartsWith("127.0.0.1:", port));
        Assert.All(
            services
                .Values.SelectMany(service => service.Environment)
                .Where(setting =>
                    setting.Key.Contains("PASS") || setting.Key is "RETENTION_DATABASE" or "RETENTION_BROKER"
                ),
            secret => Assert.Matches(@"_PASSWORD:\?|^\$\{SMTP_PASSWORD:-\}$", secret.Value)
        );
        Assert.All(services.Values.Where(service => service.Command is ["--role", _]), role =>
            Assert.All(["URL", "REGION", "ACCESS_KEY", "SECRET_KEY"], name =>
                Assert.Equal($"${{S3_{name}:-}}", role.Environment[$"RETENTION_S3_{name}"])
            )
        );
        Assert.Equal("${S3_SECRET_KEY:-}", services["seaweedfs"].Environment["AWS_SECRET_ACCESS_KEY"]);
        Assert.All(["AUTHORITY", "CLIENT_ID", "CLIENT_SECRET", "CLIENT_AUTH"], name =>
            Assert.Equal($"${{OIDC_{name}:-}}", services["gateway"].Environment[$"RETENTION_OIDC_{name}"])
        );
        Assert.All(["HOST", "PORT", "SECURITY", "FROM", "USER", "PASSWORD"], name =>
            Assert.Equal($"${{SMTP_{name}:-}}", services["instruments"].Environment[$"RETENTION_SMTP_{name}"])
        );
    }

    private sealed class Compose
    {
        // An anchor counts only if what it marks is read.
        [YamlMember(Alias = "x-environment", ApplyNamingConventions = false)]
        public Dictionary<string, string> Shared { get; set; } = [];

        public Dictionary<string, Container> Services { get; set; } = [];
    }

    private sealed class Container
    {
        public string[] Command { get; set; } = [];

        public string[] Ports { get; set; } = [];

        public Dictionary<string, string> Environment { get; set; } = [];
    }
}
