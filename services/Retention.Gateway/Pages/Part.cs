using Microsoft.AspNetCore.Components;

namespace Retention.Gateway.Pages;

/// <summary>A piece of a page.</summary>
public abstract class Part : ComponentBase
{
    [CascadingParameter]
    internal Screen Screen { get; set; } = null!;
}
